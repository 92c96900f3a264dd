import { listOf } from '../../graph/digraph.js';
import type { Clauses } from '../../model/clauses.js';
import { formulaOf, type Limit, type Model } from '../../model/model.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { gather, indicesWhere, sequence } from '../../support/arrays.js';
import { dot, sparseOf } from '../../support/sparse.js';
import type { Incumbent } from '../incumbent.js';
import type { Residual } from '../lagrangian/residual.js';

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
  return {
    item: formula.item,
    profit: gather(model.profit, formula.item),
    rows: [...flat.limitsOn(formula.item), ...rowsOf(formula.clauses)],
    fixed,
    fixedProfit,
  };
}

/** The same of a model whose graph is a digraph, with no reduction. Linear. */
export function programOfModel(model: Model): Program {
  const { size, profit, capacity, limits, graph, include, exclude } = model;
  const demands = (items: readonly number[], sign: number): Limit[] =>
    items.map((item) => ({
      amounts: { indices: Int32Array.of(item), values: Float64Array.of(sign) },
      most: Math.min(0, sign),
    }));
  const rows = [
    { amounts: sparseOf(size), most: capacity },
    ...limits,
    ...rowsOf(formulaOf(model, sequence(graph.vertexCount)).clauses),
    ...demands(include, -1),
    ...demands(exclude, 1),
  ];
  return { item: sequence(size.length), profit, rows, fixed: [], fixedProfit: 0 };
}

/** A row for each clause. */
function rowsOf(clauses: Clauses): Limit[] {
  return Array.from(clauses.need, (need, clause) => {
    const literals = listOf(clauses, clause);
    return {
      amounts: {
        indices: literals.map((literal) => literal >> 1),
        values: Float64Array.from(literals, (literal) => 2 * (literal & 1) - 1),
      },
      most: literals.reduce((most, literal) => most + (literal & 1), -need),
    };
  });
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
