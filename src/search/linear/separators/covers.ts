// Lifted cover cuts (Gu, Nemhauser and Savelsbergh 1998). If some columns of a knapsack do not fit together, one of them is
// left out. That is said of fractional columns while those at 1 are held there, and the others then join one by one, each with
// the largest coefficient that holds, which a small dynamic program gives exactly. Ways of one item with the same amount
// count as one column, since at most one is taken. O(entries × the sum of the coefficients) for each row.
import { integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { SparseWriter } from '../../../support/sparse.js';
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

export function coversOf({ rows, choices, way }: Program, meter: Meter): Separator {
  const choiceOf = integers(way.length).fill(NONE);
  choices.forEach(({ ways }, choice) => ways.forEach((column) => (choiceOf[column] = choice)));
  const knapsacks = rows
    .filter(({ amounts, isEquation }) => !isEquation && amounts.values.some((amount) => Math.abs(amount) > 1))
    .map((row) => knapsackOf(row, choiceOf));
  return (point) =>
    knapsacks.flatMap(({ members, capacity }) => {
      for (const member of members) {
        let sum = 0;
        for (const column of member.columns) sum += point[column];
        member.share = member.sign > 0 ? sum : 1 - sum;
        member.coefficient = 0;
      }
      meter.spend(10 * members.length);
      const most = liftCover(members, capacity, meter);
      return most === undefined ? [] : cutOf(members, most);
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

/** Sets the members' coefficients, and gives the most that those add up to. Undefined if the point has no cover. */
function liftCover(members: Member[], capacity: number, meter: Meter): number | undefined {
  const fractional = members
    .filter(({ share }) => share > WHOLE && share < 1 - WHOLE)
    .sort((a, b) => b.share - a.share);
  const held = members.filter(({ share }) => share >= 1 - WHOLE).sort((a, b) => a.weight - b.weight);
  let room = held.reduce((left, { weight }) => left - weight, capacity);
  if (room < 0 || fractional.reduce((sum, { weight }) => sum + weight, 0) <= room) return undefined;

  /** By the sum of coefficients: the least weight that reaches it. */
  const lightest = [0];
  const mostWithin = (weight: number): number => lightest.findLastIndex((own) => own <= weight);
  const join = (member: Member, coefficient: number): void => {
    member.coefficient = coefficient;
    for (let more = 0; more < coefficient; more++) lightest.push(Infinity);
    for (let sum = lightest.length - 1; sum > 0 && coefficient > 0; sum--)
      lightest[sum] = Math.min(lightest[sum], lightest[Math.max(0, sum - coefficient)] + member.weight);
    meter.work += 10 + lightest.length;
  };
  let count = 0;
  while (lightest[count] <= room) join(fractional[count++], 1);
  let most = mostWithin(room);
  const liftUp = (member: Member): void => join(member, most - Math.max(0, mostWithin(room - member.weight)));

  const [fitting, heavy] = [true, false].map((fits) =>
    fractional.slice(count).filter(({ weight }) => weight <= room === fits),
  );
  fitting.forEach(liftUp);
  for (const member of held) {
    const before = most;
    most = mostWithin((room += member.weight));
    join(member, most - before);
  }
  heavy.forEach(liftUp);
  if (members.reduce((sum, { share, coefficient }) => sum + share * coefficient, 0) <= most + WHOLE) return undefined;
  for (const member of members) if (member.share <= WHOLE) liftUp(member);
  return most;
}

function cutOf(members: Member[], most: number): Row {
  const amounts = new SparseWriter();
  for (const { columns, sign, coefficient } of members) {
    if (coefficient > 0) for (const column of columns) amounts.add(column, sign * coefficient);
    if (sign < 0) most -= coefficient;
  }
  return { amounts: amounts.finish(), most };
}
