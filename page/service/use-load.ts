import { useLayoutEffect, useState } from 'preact/hooks';
import { troubleOf, type Trouble } from './api.js';

export interface Load<Value> {
  /** The latest value. It stays while the next one loads, and if that fails. */
  readonly value?: Value;
  readonly problem?: Trouble;
  readonly isLoading: boolean;
  readonly retry: () => void;
}

type Loader<Value> = (signal: AbortSignal, report: (value: Value) => void) => Promise<Value | undefined>;

/** Loads whenever one of `inputs` changes, and abandons the load before. A loader can report values on its way. */
export function useLoad<Value>(load: Loader<Value>, given: unknown[]): Load<Value> {
  type State = Pick<Load<Value>, 'value' | 'problem'> & { doneFor?: unknown[] };
  const [state, setState] = useState<State>({});
  const [tries, setTries] = useState(0);
  const inputs = [...given, tries];
  // The request is on its way while the browser paints.
  useLayoutEffect(() => {
    const controller = new AbortController();
    const set = (next: State): void => {
      if (!controller.signal.aborted) setState(({ value }) => ({ value, ...next }));
    };
    load(controller.signal, (value) => set({ value })).then(
      (value) => set({ value, doneFor: inputs }),
      (error) => set({ problem: troubleOf(error), doneFor: inputs }),
    );
    return () => controller.abort();
  }, inputs);
  const isLoading = !state.doneFor?.every((input, index) => Object.is(input, inputs[index]));
  return {
    value: state.value,
    problem: isLoading ? undefined : state.problem,
    isLoading,
    retry: () => setTries(tries + 1),
  };
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
