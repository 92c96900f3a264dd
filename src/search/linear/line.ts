import { largestMagnitude, magnitude } from '../../support/arrays.js';
import type { Sparse } from '../../support/sparse.js';

/**
 * A `row` of the program waits in the pool while it is not needed. A `cut` follows from the rows, and may be forgotten
 * there. An `equation` and a `sum` never leave the simplex, and the branches narrow the range of a sum.
 */
export type Role = 'row' | 'cut' | 'equation' | 'sum';

/** A row as the linear relaxation keeps it, in the simplex or out of it. Its amounts add up to between `least` and `most`. */
export class Line {
  readonly amounts: Sparse;
  least: number;
  /** Its largest amount, by which the simplex divides it, and the absolute total of its numbers. */
  readonly scale: number;
  readonly total: number;
  /** Its row in the simplex, or −1. */
  place = -1;
  /** As of the last solve. It is 0 outside the simplex, and negative where it is `least` that binds. */
  price = 0;
  /** The last solve in which it was broken or had a price. */
  usedAt = 0;

  constructor(
    readonly role: Role,
    { indices, values }: Sparse,
    public most: number,
  ) {
    this.amounts = { indices, values };
    this.least = role === 'equation' ? most : role === 'sum' ? 0 : -Infinity;
    this.scale = largestMagnitude(values);
    this.total = magnitude(values) + Math.abs(most);
  }
}
