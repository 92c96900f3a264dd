// Mixed-integer rounding of one row (Marchand and Wolsey 2001). Divided by some number, the whole parts of its amounts add
// up to a whole number, so the limit rounds down. It cuts deep where the amounts in use have a common divisor, or nearly so.
// All is in whole numbers, and each coefficient is rounded down. Linear in the row, for each divisor that is tried.
import { commonDivisor, floats, magnitude } from '../../../support/arrays.js';
import type { Means } from '../../context.js';
import { withoutZeros } from '../../../support/sparse.js';
import type { Program, Row, Separator } from '../program.js';

const WHOLE = 1e-6;
/** A cut's coefficients are multiples of 1 over this. */
const PRECISION = 60;
const MOST_DIVISORS = 4;

export function roundingsOf({ rows }: Program, { meter }: Means): Separator {
  const knapsacks = rows.filter(({ amounts: { values }, most }) => {
    const total = magnitude(values) + Math.abs(most);
    return values.some((amount) => Math.abs(amount) > 1) && 4 * PRECISION * total < 2 ** 53;
  });
  return (point) =>
    knapsacks.flatMap((row) => {
      const { indices, values } = row.amounts;
      const inUse = values.filter((_, entry) => point[indices[entry]] > WHOLE);
      const fractional = values.filter((_, entry) => Math.abs(point[indices[entry]] - 0.5) < 0.5 - WHOLE);
      const divisors = new Set([
        commonDivisor(inUse),
        commonDivisor(fractional),
        ...fractional.subarray(0, MOST_DIVISORS).map(Math.abs),
      ]);
      meter.spend(12 * values.length * divisors.size);
      return [...divisors].flatMap((divisor) => rounded(row, divisor, point) ?? []);
    });
}

/** A column above a half is taken as 1 less its complement, which is near 0 as the rounding wants. */
function rounded({ amounts: { indices, values }, most }: Row, divisor: number, point: Float64Array): Row | undefined {
  const remainderOf = (amount: number): number => ((amount % divisor) + divisor) % divisor;
  let room = most;
  for (let entry = 0; entry < indices.length; entry++) if (point[indices[entry]] > 0.5) room -= values[entry];
  const fraction = remainderOf(room);
  const coefficients = floats(indices.length);
  let [limit, used] = [(PRECISION * (room - fraction)) / divisor, 0];
  for (let entry = 0; entry < indices.length && fraction > 0; entry++) {
    const sign = point[indices[entry]] > 0.5 ? -1 : 1;
    const rest = remainderOf(sign * values[entry]);
    const excess = PRECISION * Math.max(0, rest - fraction);
    const own =
      (PRECISION * (sign * values[entry] - rest)) / divisor +
      (excess - (excess % (divisor - fraction))) / (divisor - fraction);
    coefficients[entry] = sign * own;
    if (sign < 0) limit -= own;
    used += sign * own * point[indices[entry]];
  }
  return fraction > 0 && used > limit + WHOLE
    ? { amounts: withoutZeros({ indices, values: coefficients }), most: limit }
    : undefined;
}
