import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useReducer, useState } from 'preact/hooks';

/** In pixels, as table.css has them. */
export const ROW_HEIGHT = 34;
const HEAD_HEIGHT = 48;
const OVERSCAN = 6;

export interface RowWindow {
  /** The lines to draw are those from `first` up to, but not including, `end`. */
  readonly first: number;
  readonly end: number;
  readonly reveal: (line: number) => void;
}

/** Which of `count` lines are in sight of a scrolling element that has a head and a foot. */
export function useWindow(scroller: RefObject<HTMLElement | null>, count: number): RowWindow {
  const [, redraw] = useReducer((draws: number) => draws + 1, 0);
  const options = {
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: OVERSCAN,
    paddingStart: HEAD_HEIGHT,
    scrollPaddingStart: HEAD_HEIGHT,
    scrollPaddingEnd: ROW_HEIGHT,
    onChange: () => redraw(undefined),
    ...{ observeElementRect, observeElementOffset, scrollToFn: elementScroll },
  };
  const [virtualizer] = useState(() => new Virtualizer<HTMLElement, HTMLElement>(options));
  virtualizer.setOptions(options);
  useLayoutEffect(() => virtualizer._didMount(), []);
  useLayoutEffect(() => virtualizer._willUpdate());
  const lines = virtualizer.getVirtualIndexes();
  return { first: lines[0] ?? 0, end: (lines.at(-1) ?? -1) + 1, reveal: (line) => virtualizer.scrollToIndex(line) };
}
