import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { isComposing } from '../parts/forms.js';

interface Properties {
  readonly title: string;
  readonly text: string;
  /** The text is undefined if the change was called off. The step is where the focus goes, if a key ended it. */
  readonly onDone: (text: string | undefined, step?: [lines: number, places: number]) => void;
}

/** It is a text area, since an input would drop a cell's line breaks. */
export function CellEditor({ title, text, onDone }: Properties): JSX.Element {
  const area = useRef<HTMLTextAreaElement>(null);
  const isDone = useRef(false);
  useLayoutEffect(() => {
    area.current!.focus();
    area.current!.setSelectionRange(text.length, text.length);
  }, []);
  const end = (isKept: boolean, step?: [number, number]): void => {
    if (isDone.current) return;
    isDone.current = true;
    onDone(isKept ? area.current!.value.trim() : undefined, step);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (!['Enter', 'Tab', 'Escape'].includes(event.key) || isComposing(event)) return;
    event.preventDefault();
    event.stopPropagation();
    end(event.key !== 'Escape', [Number(event.key === 'Enter'), event.key === 'Tab' ? (event.shiftKey ? -1 : 1) : 0]);
  };
  return (
    <textarea ref={area} rows={1} aria-label={title} defaultValue={text} onKeyDown={onKey} onBlur={() => end(true)} />
  );
}
