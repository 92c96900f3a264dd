// Presolve: a program without its fixed columns. No step loses a selection that has their values and keeps the rows.
import { FREE, type Assignment } from '../../model/propagator.js';
import { commonDivisor, gather, indicesWhere, integers, sumAt } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { dot, gatherer, withoutZeros } from '../../support/sparse.js';
import { NONE, type Program, type Row, type Separator } from './program.js';

/** Rows that nothing can break are dropped, and the others are tightened. Linear. */
export function restrictProgram(program: Program, values: Assignment, meter: Meter): Program {
  const { way, profit, key, decisionCount, rows, choices, sums, cuts, separator, fixed, fixedProfit } = program;
  const free = Int32Array.from(indicesWhere(values.length, (column) => values[column] === FREE));
  const chosen = indicesWhere(values.length, (column) => values[column] === 1 && way[column] !== NONE);
  const [isChosen, placeOf] = [
    Uint8Array.from(values, (value) => Number(value === 1)),
    integers(values.length).fill(NONE),
  ];
  free.forEach((column, place) => (placeOf[column] = place));
  const onFree = gatherer(free, values.length);
  const restricted = ({ amounts, most, isEquation }: Row): Row | Row[] => {
    meter.work += 60 + 6 * amounts.values.length;
    const rest = { amounts: withoutZeros(onFree(amounts)), most: most - dot(amounts, isChosen), isEquation };
    if (!isEquation) return tightened(rest) ?? [];
    return rest.amounts.values.length > 0 || rest.most !== 0 ? rest : [];
  };
  const separateRest: Separator = (point) => {
    const whole = Float64Array.from(isChosen);
    free.forEach((column, place) => (whole[column] = point[place]));
    return separator!(whole).flatMap(restricted);
  };
  return {
    model: program.model,
    way: free.map((column) => way[column]),
    profit: gather(profit, free),
    key: free.map((column) => key[column]),
    decisionCount: free.filter((column) => column < decisionCount).length,
    rows: rows.flatMap(restricted),
    choices: choices
      .map(({ item, ways }) => ({
        item: item === NONE ? NONE : placeOf[item],
        ways: ways.map((column) => placeOf[column]).filter((column) => column !== NONE),
      }))
      .filter(({ ways }) => ways.length > 0),
    sums: sums
      .map(({ key, amounts }) => ({ key, amounts: onFree(amounts) }))
      .filter(({ amounts }) => amounts.values.length > 2),
    cuts: cuts.flatMap(restricted),
    separator: separator && separateRest,
    fixed: fixed.concat(chosen.map((column) => way[column])),
    fixedProfit: fixedProfit + sumAt(profit, chosen),
  };
}

/**
 * No amount needs to be larger than the most by which the row can be overstepped, and the limit rounds down to a multiple
 * of what divides them all. Both keep the same selections, and cut off fractional ones. Undefined if nothing oversteps it.
 */
export function tightened(row: Row): Row | undefined {
  const { amounts, most } = row;
  const excess = sumOfSign(amounts.values, 1) - most;
  if (excess <= 0) return undefined;
  if (sumOfSign(amounts.values, -1) > most || amounts.values.every((amount) => Math.abs(amount) === 1)) return row;
  const clipped = amounts.values.map((amount) => Math.max(-excess, Math.min(excess, amount)));
  const divisor = commonDivisor(clipped);
  const room = sumOfSign(clipped, 1) - excess;
  const rest = room % divisor;
  return {
    amounts: { indices: amounts.indices, values: clipped.map((amount) => amount / divisor) },
    most: (room - rest) / divisor - Number(rest < 0),
  };
}

/** The sum of the positive amounts, or of the negative ones. */
export function sumOfSign(amounts: Float64Array, sign: 1 | -1): number {
  let sum = 0;
  for (let entry = 0; entry < amounts.length; entry++) if (sign * amounts[entry] > 0) sum += amounts[entry];
  return sum;
}
