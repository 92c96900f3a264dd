// Exact separation for a small knapsack (Boyd 1994; Avella, Boccia and Vasilyev 2010). The coefficients of a cut are the
// columns of a linear program of their own, in which every set that fits may have at most 1. Its rows are found as they are
// broken, by trying all sets. With enough such cuts, each team's sprint is as good as whole. Exponential in the members.
import { FREE } from '../../../model/propagator.js';
import { floats, indicesWhere } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { Line } from '../line.js';
import { rowOf } from '../program.js';
import { Simplex } from '../simplex.js';

const MOST_ROUNDS = 30;
const LEAST_EXCESS = 0.01;
/** Coefficients are multiples of 1 over some number up to this one, or else are rounded to that. */
const LARGEST_DENOMINATOR = 12;

/** Whole coefficients under which the shares get more than any set that fits the room, as far as rounding allows. */
export function deepestCut(
  members: readonly { share: number; weight: number }[],
  room: number,
  meter: Meter,
): number[] | undefined {
  const shares = floats(members.length).map((_, place) => (members[place].weight <= room ? members[place].share : 0));
  if (members.length < 3 || shares.reduce((sum, share) => sum + share) <= 1 + LEAST_EXCESS) return undefined;
  const [simplex, values] = [new Simplex(shares, meter), new Int8Array(members.length).fill(FREE)];
  const weights = sumsOfSets(
    members.map(({ weight }) => weight),
    floats(2 ** members.length),
  );
  const sums = floats(weights.length);
  meter.work += 2000;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    simplex.solve(values, -Infinity);
    const coefficients = members.map((_, place) => (shares[place] > 0 ? simplex.value[place] : 0));
    if (coefficients.reduce((sum, own, place) => sum + own * shares[place], 0) <= 1 + LEAST_EXCESS) return undefined;
    // Of two sets that tie, the larger gives the stronger row.
    sumsOfSets(
      coefficients.map((own) => own + 1e-9),
      sums,
    );
    let best = 0;
    for (let set = 1; set < sums.length; set++) if (weights[set] <= room && sums[set] > sums[best]) best = set;
    meter.work += sums.length + 300;
    if (sums[best] < 1 + 1e-6) return wholeMultipleOf(coefficients);
    const { amounts } = rowOf(
      indicesWhere(members.length, (place) => ((best >> place) & 1) === 1),
      [],
      1,
    );
    simplex.arrange([...simplex.lines, new Line('row', amounts, 1)], simplex.save());
  }
  return undefined;
}

/** Fills in `sums` by set, which has a bit for each of its members. */
function sumsOfSets(numbers: number[], sums: Float64Array): Float64Array {
  for (let place = 0, count = 1; place < numbers.length; place++, count *= 2)
    for (let set = 0; set < count; set++) sums[count + set] = sums[set] + numbers[place];
  return sums;
}

function wholeMultipleOf(numbers: number[]): number[] {
  let factor = 1;
  while (
    factor < LARGEST_DENOMINATOR &&
    numbers.some((own) => Math.abs(factor * own - Math.round(factor * own)) > 1e-4)
  )
    factor++;
  return numbers.map((own) => Math.round(factor * own));
}
