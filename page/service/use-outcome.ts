// From a source and a question to their plan: read, then solve. An answer carries what it was asked, so that one which
// is out of date is never taken for the current one.
import { useMemo, useRef } from 'preact/hooks';
import { tableOfItems } from '../../src/input/table/output/items.js';
import { hasLimit, requestOf, uploadOf, type Question, type Read, type Settings, type Source } from '../state/index.js';
import type { Api, Trouble } from './api.js';
import { search, type Found } from './search.js';
import { useLoad } from './use-load.js';

export interface Planned extends Found {
  readonly read: Read & Required<Pick<Read, 'request' | 'table'>>;
  readonly question: Question;
}

export interface Outcome {
  /** The latest reading. It stays while the next one is on its way. */
  readonly read?: Read;
  /** The same for the plan. There is none while the table is refused, or has no limit. */
  readonly planned?: Planned;
  /** Whether `planned` answers an earlier question. */
  readonly isStale: boolean;
  /** Whether the search has ended. Until then, views ask nothing more of the service. */
  readonly isSettled: boolean;
  /** Whether the screen has yet to catch up with the question. */
  readonly isBusy: boolean;
  readonly problem?: Trouble;
  /** Present if a request has failed. */
  readonly retry?: () => void;
  readonly stop: () => void;
}

export async function readOf(api: Api, source: Source, parameters: Settings, signal?: AbortSignal): Promise<Read> {
  const answer = await api.read(uploadOf(source, parameters), signal);
  return { ...answer, table: answer.table ?? tableOfItems(answer.request!), source, parameters };
}

/** With no question, it asks nothing. */
export function useOutcome(api: Api, source: Source, question: Question | undefined): Outcome {
  const parameters = question?.parameters;
  const reading = useLoad<Read>(
    async (signal) => parameters && readOf(api, source, parameters, signal),
    [api, source, parameters],
  );
  const read = reading.value;
  const canPlan = read?.request !== undefined && hasLimit(read.request);
  const isRead = !reading.isLoading && !reading.problem;
  const request = useMemo(
    () => (canPlan && isRead ? requestOf(read.request!, question!) : undefined),
    [read, isRead, question],
  );

  const mustStop = useRef(false);
  const latest = useRef<Planned>(undefined);
  const solving = useLoad<Planned>(
    async (signal, report) => {
      if (!request) return canPlan ? latest.current : undefined;
      mustStop.current = false;
      const plannedOf = (found: Found): Planned => ({ ...found, read: read as Planned['read'], question: question! });
      const onFound = (found: Found): void => report(plannedOf(found));
      return plannedOf(await search(api, request, signal, onFound, () => mustStop.current));
    },
    [api, request, canPlan],
  );
  const planned = (latest.current = canPlan ? solving.value : undefined);
  const isStale = !request || planned?.request !== request;
  return {
    read,
    planned,
    isStale,
    isSettled: !isStale && !solving.isLoading,
    isBusy: reading.isLoading || (canPlan && isStale && solving.isLoading),
    problem: reading.problem ?? read?.problem ?? solving.problem,
    retry: [reading, solving].find(({ problem }) => problem)?.retry,
    stop: () => (mustStop.current = true),
  };
}
