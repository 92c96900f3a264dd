// Presolve on the rows of an integer program. No step loses a selection that keeps them.
import type { Limit } from '../../model/model.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { commonDivisor, gather, indicesWhere, sumAt } from '../../support/arrays.js';
import { dot, gatherer, withoutZeros } from '../../support/sparse.js';
import type { Program } from '../problem/program.js';

/** The program on its free columns. Rows that nothing can break are dropped, and the others are tightened. Linear. */
export function restrictProgram({ item, profit, rows, fixed, fixedProfit }: Program, values: Assignment): Program {
  const free = Int32Array.from(indicesWhere(values.length, (column) => values[column] === FREE));
  const chosen = indicesWhere(values.length, (column) => values[column] === 1);
  const isChosen = Uint8Array.from(values, (value) => Number(value === 1));
  const onFree = gatherer(free, values.length);
  return {
    item: free.map((column) => item[column]),
    profit: gather(profit, free),
    rows: rows.flatMap(
      ({ amounts, most }) =>
        tightened({ amounts: withoutZeros(onFree(amounts)), most: most - dot(amounts, isChosen) }) ?? [],
    ),
    fixed: fixed.concat(chosen.map((column) => item[column])),
    fixedProfit: fixedProfit + sumAt(profit, chosen),
  };
}

/**
 * No amount needs to be larger than the most by which the row can be overstepped, and the limit rounds down to a multiple
 * of what divides them all. Both keep the same selections, and cut off fractional ones. Undefined if nothing oversteps it.
 */
function tightened({ amounts: { indices, values }, most }: Limit): Limit | undefined {
  const highest = (amounts: Float64Array): number => amounts.reduce((sum, amount) => sum + Math.max(0, amount), 0);
  if (highest(values) <= most) return undefined;
  const lowest = values.reduce((sum, amount) => sum + Math.min(0, amount), 0);
  if (lowest > most) return { amounts: { indices, values }, most };
  const excess = highest(values) - most;
  const clipped = values.map((amount) => Math.max(-excess, Math.min(excess, amount)));
  const divisor = commonDivisor(clipped);
  const room = highest(clipped) - excess;
  const rest = room % divisor;
  return {
    amounts: { indices, values: clipped.map((amount) => amount / divisor) },
    most: (room - rest) / divisor - Number(rest < 0),
  };
}
