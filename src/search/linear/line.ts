import { largestMagnitude, magnitude } from '../../support/arrays.js';
import type { Row } from './program.js';

/** A row as the linear relaxation keeps it, in the simplex or out of it. */
export class Line {
  /** Its largest amount, by which the simplex divides it, and the absolute total of its numbers. */
  readonly scale: number;
  readonly total: number;
  /** Its row in the simplex, or −1. */
  place = -1;
  /** As of the last solve. It is 0 outside the simplex, and can be negative only for an equation. */
  price = 0;
  /** The last solve in which it was broken or had a price. */
  usedAt = 0;

  constructor(
    readonly row: Row,
    /** A cut follows from the other rows, so it may be forgotten. */
    readonly isCut = false,
  ) {
    this.scale = largestMagnitude(row.amounts.values);
    this.total = magnitude(row.amounts.values) + Math.abs(row.most);
  }
}
