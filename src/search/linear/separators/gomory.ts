// Gomory's mixed-integer cuts, in whole numbers. The multipliers of a fractional column's row in the tableau are rounded to
// multiples of 1 / UNIT, so the sum of the rows, with their whole slacks, is an exact equation. Mixed-integer rounding of
// that gives the cut. Every later step rounds down a coefficient of something that is not negative, so it can only weaken
// the cut, and a cut whose numbers could pass 2⁵³ is not made. Linear in the rows that have a multiplier, for each cut.
import { floats, indicesWhere, largestMagnitude } from '../../../support/arrays.js';
import { addTo, SparseWriter } from '../../../support/sparse.js';
import type { Means } from '../../context.js';
import type { Line } from '../line.js';
import type { Program, Row, Separator } from '../program.js';
import type { Simplex } from '../simplex.js';

const UNIT = 2 ** 30;
/** The largest coefficient of a cut, once it is scaled down. */
const LARGEST = 2 ** 12;
/** Nearer to a whole number than this, a column gives a cut that is weak, or badly scaled. */
const LEAST_FRACTION = 0.02;

export function gomoryCutsOf({ decisionCount, way }: Program, simplex: Simplex, { meter, tuning }: Means): Separator {
  return (point) => {
    const doubtOf = (column: number): number => Math.min(point[column], 1 - point[column]);
    return indicesWhere(decisionCount, (column) => doubtOf(column) > LEAST_FRACTION)
      .sort((a, b) => doubtOf(b) - doubtOf(a))
      .slice(0, tuning.cuts.mostGomoryRows)
      .flatMap((column) => {
        const multipliers = simplex.multipliersOf(column);
        const terms = simplex.lines.flatMap((line, row) => {
          const weight = Math.round(UNIT * (multipliers?.[row] ?? 0));
          return weight === 0 ? [] : { line, weight };
        });
        meter.spend(
          terms.reduce(
            (sum, { line }) => sum + 20 + 2 * line.row.amounts.values.length,
            10 * (way.length + simplex.lines.length),
          ),
        );
        return roundSum(terms, point.subarray(0, way.length)) ?? [];
      });
  };
}

/** Columns above a half are taken as 1 less their complement, which is near 0 as the rounding wants. */
function roundSum(terms: { line: Line; weight: number }[], point: Float64Array): Row | undefined {
  const sum = floats(point.length);
  let [most, total] = [0, 0];
  const add = ({ row, total: own }: Line, factor: number): void => {
    addTo(sum, row.amounts, factor);
    most += factor * row.most;
    total += Math.abs(factor) * own;
  };
  const complement = (): void => {
    for (let column = 0; column < sum.length; column++) if (point[column] > 0.5) most += sum[column] = -sum[column];
  };
  for (const { line, weight } of terms) add(line, weight);
  complement();
  const fraction = remainderOf(most);
  if (Math.min(fraction, UNIT - fraction) < LEAST_FRACTION * UNIT) return undefined;
  // The 1 that is taken off covers the error of the division.
  const rounded = (amount: number): number => {
    const rest = remainderOf(amount);
    return amount - rest + Math.max(0, Math.floor((UNIT * (rest - fraction)) / (UNIT - fraction)) - 1);
  };
  for (let column = 0; column < sum.length; column++) sum[column] = sum[column] === 0 ? 0 : rounded(sum[column]);
  most -= fraction;
  complement();
  // A slack is its row's limit less its amounts, and that of an equation is 0.
  for (const { line, weight } of terms) if (!line.row.isEquation) add(line, -rounded(weight));
  if (!(2 * total + 4 * UNIT * sum.length < 2 ** 53)) return undefined;

  const divisor = 2 ** Math.ceil(Math.log2(largestMagnitude(sum) / LARGEST));
  if (divisor < 1) return undefined;
  const amounts = new SparseWriter();
  for (let column = 0; column < sum.length; column++) {
    const amount = Math.round(sum[column] / divisor);
    // Where a coefficient is rounded up, the limit rises by as much.
    most += Math.max(0, amount * divisor - sum[column]);
    if (amount !== 0) amounts.add(column, amount);
  }
  return { amounts: amounts.finish(), most: Math.floor(most / divisor) };
}

function remainderOf(amount: number): number {
  return amount - UNIT * Math.floor(amount / UNIT);
}
