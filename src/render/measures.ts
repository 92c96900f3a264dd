// What a picture calls its numbers, and how it writes them.
import type { Caption, Captions } from '../generated/types.js';
import { shown } from '../support/units.js';
import { legible } from '../support/words.js';
import { shorten } from './svg.js';

const LONGEST_NAME = 24;

export interface Measure {
  readonly name: string;
  readonly write: (number: number) => string;
}

export function measuresOf({ size, profit }: Captions): Record<'size' | 'profit', Measure> {
  const measureOf = (caption: Caption | undefined, name: string): Measure =>
    caption
      ? { name: shorten(caption.name, LONGEST_NAME), write: (number) => shown(number, caption.unit) }
      : { name, write: legible };
  return { size: measureOf(size, 'size'), profit: measureOf(profit, 'profit') };
}
