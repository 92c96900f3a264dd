import type { RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** A form's handler, which gets the text of its fields by their names. */
export function onSubmit(act: (field: (name: string) => string) => void): (event: SubmitEvent) => void {
  return (event) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    act((name) => data.get(name) as string);
  };
}

/** For a field that takes the focus when it appears. */
export function useFocus(): RefObject<HTMLInputElement | null> {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus({ preventScroll: true }), []);
  return field;
}

/** For a button that removes something. The second click of a double one would hit whatever has taken its place. */
export function onFirstClick(act: () => void): (event: MouseEvent) => void {
  return ({ detail }) => void (detail <= 1 && act());
}

const COMPOSITION_KEY_CODE = 229;

/** Whether the key is for an input method. Safari ends the composition before the Enter that confirms it. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === COMPOSITION_KEY_CODE;
}
