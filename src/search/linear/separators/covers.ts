// Cuts from one knapsack: lifted covers (Gu, Nemhauser and Savelsbergh 1998). If some columns do not fit together, one of them
// is left out. That is said of fractional columns while those at 1 are held there. The others then join one by one, each with
// the largest coefficient that holds, which a small dynamic program gives exactly. Where that cuts nothing off, it starts again
// from the deepest cut there is. Ways of one item with the same amount count as one column, since at most one is taken.
// O(entries × the sum of the coefficients) for each row.
import { integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { SparseWriter } from '../../../support/sparse.js';
import type { Means } from '../../context.js';
import { deepestCut } from './deepest.js';
import { NONE, type Program, type Row, type Separator } from '../program.js';

const WHOLE = 1e-6;

/** Some columns that take up room together. Under a negative amount, it is leaving the column out that does. */
interface Member {
  readonly columns: number[];
  readonly sign: number;
  readonly weight: number;
  share: number;
  coefficient: number;
}

/** The members as a point has them. `room` is what those at 1 leave. */
interface Knapsack {
  readonly members: Member[];
  readonly fractional: Member[];
  readonly held: Member[];
  readonly room: number;
}

export function coversOf({ rows, choices, way }: Program, { meter, tuning }: Means): Separator {
  const choiceOf = integers(way.length).fill(NONE);
  choices.forEach(({ ways }, choice) => ways.forEach((column) => (choiceOf[column] = choice)));
  const knapsacks = rows
    .filter(({ amounts, isEquation }) => !isEquation && amounts.values.some((amount) => Math.abs(amount) > 1))
    .map((row) => knapsackOf(row, choiceOf));
  return (point) =>
    knapsacks.flatMap(({ members, capacity }) => {
      const [fractional, held]: Member[][] = [[], []];
      let room = capacity;
      for (const member of members) {
        let sum = 0;
        for (const column of member.columns) sum += point[column];
        member.share = member.sign > 0 ? sum : 1 - sum;
        if (member.share > WHOLE) (member.share < 1 - WHOLE ? fractional : held).push(member);
        if (member.share >= 1 - WHOLE) room -= member.weight;
      }
      meter.spend(20 + 4 * members.length);
      if (room < 0 || fractional.reduce((sum, { weight }) => sum + weight, 0) <= room) return [];
      fractional.sort((a, b) => b.share - a.share);
      held.sort((a, b) => a.weight - b.weight);
      const knapsack = { members, fractional, held, room };
      const cover = lift(knapsack, coverOf(knapsack), meter);
      const deepest = !cover && fractional.length <= tuning.cuts.largestSupport && deepestCut(fractional, room, meter);
      return cover ?? (deepest ? (lift(knapsack, deepest, meter) ?? []) : []);
    });
}

function knapsackOf(
  { amounts: { indices, values }, most }: Row,
  choiceOf: Int32Array,
): { members: Member[]; capacity: number } {
  const members: Member[] = [];
  const lastOfChoice = new Map<number, Member>();
  let capacity = most;
  indices.forEach((column, entry) => {
    const [sign, weight] = [Math.sign(values[entry]), Math.abs(values[entry])];
    const last = lastOfChoice.get(choiceOf[column]);
    if (last?.sign === sign && last.weight === weight) return void last.columns.push(column);
    members.push({ columns: [column], sign, weight, share: 0, coefficient: 0 });
    if (choiceOf[column] !== NONE) lastOfChoice.set(choiceOf[column], members.at(-1)!);
    if (sign < 0) capacity += weight;
  });
  return { members, capacity };
}

/** A 1 for each of the first fractional members, until they no longer fit. */
function coverOf({ fractional, room }: Knapsack): number[] {
  const coefficients: number[] = [];
  for (let left = room; left >= 0; left -= fractional[coefficients.push(1) - 1].weight);
  return coefficients;
}

/** The cut that gives the first fractional members these coefficients, if the point breaks it. It holds whatever those are. */
function lift({ members, fractional, held, room }: Knapsack, first: number[], meter: Meter): Row | undefined {
  /** By sum of coefficients: the least weight that reaches it. */
  const lightest = [0];
  const mostWithin = (weight: number): number => {
    let sum = lightest.length - 1;
    while (sum > 0 && lightest[sum] > weight) sum--;
    return sum;
  };
  const join = (member: Member, coefficient: number): void => {
    member.coefficient = coefficient;
    for (let more = 0; more < coefficient; more++) lightest.push(Infinity);
    for (let sum = lightest.length - 1; sum > 0 && coefficient > 0; sum--)
      lightest[sum] = Math.min(lightest[sum], lightest[Math.max(0, sum - coefficient)] + member.weight);
    meter.work += 10 + lightest.length;
  };
  const liftUp = (member: Member): void => join(member, most - mostWithin(room - member.weight));

  for (const member of members) member.coefficient = 0;
  // One that does not fit beside the held members could have any coefficient here, so it waits until those are let go.
  const waiting = fractional.filter(({ weight }, place) => weight > room && !(first[place] > 0));
  first.forEach((coefficient, place) => join(fractional[place], coefficient));
  let most = mostWithin(room);
  for (const member of fractional.slice(first.length)) if (member.weight <= room) liftUp(member);
  for (const member of held) {
    const before = most;
    most = mostWithin((room += member.weight));
    join(member, most - before);
  }
  waiting.forEach(liftUp);
  if (members.reduce((sum, { share, coefficient }) => sum + share * coefficient, 0) <= most + WHOLE) return undefined;
  for (const member of members) if (member.share <= WHOLE) liftUp(member);
  return cutOf(members, most);
}

function cutOf(members: Member[], most: number): Row {
  const amounts = new SparseWriter();
  for (const { columns, sign, coefficient } of members) {
    if (coefficient > 0) for (const column of columns) amounts.add(column, sign * coefficient);
    if (sign < 0) most -= coefficient;
  }
  return { amounts: amounts.finish(), most };
}
