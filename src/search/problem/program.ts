import { listOf } from '../../graph/digraph.js';
import type { Limit } from '../../model/model.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { gather, indicesWhere } from '../../support/arrays.js';
import { dot } from '../../support/sparse.js';
import type { Incumbent } from './incumbent.js';
import type { Residual } from './residual.js';

/** A 0-1 integer program: choose columns for the most profit, within rows of whole amounts. */
export interface Program {
  /** By column. */
  readonly item: Int32Array;
  readonly profit: Float64Array;
  readonly rows: Limit[];
  /** The items that are chosen besides, and their profit. */
  readonly fixed: readonly number[];
  readonly fixedProfit: number;
}

/** Of a residual problem that is all formula: its limits, and then a row for each clause. Linear. */
export function programOf(flat: Residual): Program {
  const { formula, model, fixed, fixedProfit } = flat;
  const clauses = Array.from(formula.clauses.need, (need, clause): Limit => {
    const literals = listOf(formula.clauses, clause);
    return {
      amounts: {
        indices: literals.map((literal) => literal >> 1),
        values: Float64Array.from(literals, (literal) => 2 * (literal & 1) - 1),
      },
      most: literals.reduce((most, literal) => most + (literal & 1), -need),
    };
  });
  return {
    item: formula.item,
    profit: gather(model.profit, formula.item),
    rows: [...flat.limitsOn(formula.item), ...clauses],
    fixed,
    fixedProfit,
  };
}

export function blankOf({ item }: Program): Assignment {
  return new Int8Array(item.length).fill(FREE);
}

/** Offers a selection of the columns, if it keeps the rows. */
export function offerTo(incumbent: Incumbent, program: Program, isChosen: Uint8Array): void {
  const { item, profit, rows, fixed, fixedProfit } = program;
  let total = fixedProfit;
  for (let column = 0; column < profit.length; column++) total += isChosen[column] * profit[column];
  if (total <= incumbent.profit || rows.some(({ amounts, most }) => dot(amounts, isChosen) > most)) return;
  incumbent.offer(total, () =>
    fixed.concat(indicesWhere(item.length, (column) => isChosen[column] === 1).map((column) => item[column])),
  );
}
