// A model as a 0-1 integer program: choose columns for the most profit, within rows of whole amounts.
import { listOf } from '../../graph/digraph.js';
import type { Clauses } from '../../model/clauses.js';
import { formulaOf, piecesOf, type Limit, type Model } from '../../model/model.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { flagsAt, floats, gather, indicesWhere, integers, sequence } from '../../support/arrays.js';
import { dot, gatherer, sparseOf, withoutZeros, type Sparse } from '../../support/sparse.js';
import type { Incumbent } from '../incumbent.js';
import type { Residual } from '../lagrangian/residual.js';

/** What stands for the way of a column that has none, and for a column that is gone. */
export const NONE = -1;

export interface Row extends Limit {
  /** If so, the amounts must add up to just `most`. */
  readonly isEquation?: boolean;
}

/** The columns of an item with several ways, the earliest first. Their sum is the column `item`, or 1 if that is `NONE`. */
export interface Choice {
  readonly item: number;
  readonly ways: Int32Array;
}

/** A sum of columns that is worth splitting on: the number of items, or an item's copies. Its amounts are positive. */
export interface Sum {
  readonly key: number;
  readonly amounts: Sparse;
}

/** Gives rows that the point breaks, and that every selection keeps. */
export type Separator = (point: Float64Array) => Row[];

export interface Program {
  readonly model: Model;
  /** By column: its way, its profit, and its number before any columns were fixed and taken out. */
  readonly way: Int32Array;
  readonly profit: Float64Array;
  readonly key: Int32Array;
  /** Once so many of the first columns are whole, the rest can be too. */
  readonly decisionCount: number;
  readonly rows: Row[];
  readonly choices: Choice[];
  readonly sums: Sum[];
  /** Rows that follow from the model, and are worth starting with. */
  readonly cuts: Row[];
  /** For what the model asks beyond the rows. */
  readonly separator?: Separator;
  /** The ways that are chosen besides, and their profit. */
  readonly fixed: readonly number[];
  readonly fixedProfit: number;
}

/** With a column for each of these ways. */
export function programOn(model: Model, way: Int32Array, rows: Row[]): Program {
  const profit = Float64Array.from(way, (own) => (own === NONE ? 0 : model.profit[own]));
  const [key, decisionCount] = [sequence(way.length), way.length];
  return {
    model,
    way,
    profit,
    key,
    decisionCount,
    rows,
    choices: [],
    sums: sumsOf(model, way),
    cuts: [],
    fixed: [],
    fixedProfit: 0,
  };
}

/** Their keys follow those of the columns. */
function sumsOf({ size, firstPiece, copies }: Model, way: Int32Array): Sum[] {
  const onColumns = gatherer(way, size.length);
  const counts = size.map((own, item) => (own > 0 ? (copies?.[item] ?? 1) : 0));
  const ofCopies = Array.from(firstPiece?.subarray(1) ?? [], (_, vertex) => {
    const indices = Int32Array.of(vertex, ...piecesOf({ firstPiece }, vertex));
    return { indices, values: gather(copies!, indices) };
  });
  return [withoutZeros(sparseOf(counts)), ...ofCopies]
    .map(onColumns)
    .filter(({ indices }) => indices.length > 2)
    .map((amounts, place) => ({ key: way.length + place, amounts }));
}

/** Of a residual problem that is all formula: its limits, and then a row for each clause. Linear. */
export function programOfFormula(flat: Residual): Program {
  const { formula, model, fixed, fixedProfit } = flat;
  const rows = [...flat.limitsOn(formula.item), ...rowsOf(formula.clauses)];
  return { ...programOn(model, formula.item, rows), fixed, fixedProfit };
}

/** Of a plain model whose graph is a digraph, with no reduction. Linear. */
export function programOfPlain(model: Model): Program {
  const { size, capacity, limits } = model;
  return programOn(model, sequence(size.length), [
    { amounts: sparseOf(size), most: capacity },
    ...limits,
    ...logicOf(model),
  ]);
}

/** The rows that speak of the items, which must be the first columns. The graph has rows at the `vertices`. */
export function logicOf(model: Model, vertices: Iterable<number> = sequence(model.graph.vertexCount)): Row[] {
  return [
    ...rowsOf(formulaOf(model, vertices).clauses),
    ...model.include.map((item) => rowOf([], [item], -1)),
    ...model.exclude.map((item) => rowOf([item], [], 0)),
  ];
}

/** The row that says: the sum of the columns `added`, less that of those `subtracted`, is at most `most`. */
export function rowOf(added: Iterable<number>, subtracted: Iterable<number>, most: number): Row {
  const columns = [...added];
  const addedCount = columns.length;
  for (const column of subtracted) columns.push(column);
  const [indices, values] = [integers(columns.length), floats(columns.length).fill(1).fill(-1, addedCount)];
  indices.set(columns);
  return { amounts: { indices, values }, most };
}

export function rowsOf(clauses: Clauses): Row[] {
  return Array.from(clauses.need, (need, clause) => {
    const [negative, positive]: number[][] = [[], []];
    for (const literal of listOf(clauses, clause)) (literal & 1 ? negative : positive).push(literal >> 1);
    return rowOf(negative, positive, negative.length - need);
  });
}

/** The row that says that the amounts add up to at least `most`. */
export function negated({ amounts: { indices, values }, most }: Row): Row {
  return { amounts: { indices, values: values.map((amount) => -amount) }, most: -most };
}

export function blankOf({ way }: Program): Assignment {
  return new Int8Array(way.length).fill(FREE);
}

/** By column: whether a selection takes it. It is `FREE` where the selection does not say. */
export function valuesOf({ model, way, choices }: Program, ways: readonly number[]): Assignment {
  const isChosen = flagsAt(ways, model.size.length);
  const values = Int8Array.from(way, (own) => (own === NONE ? FREE : isChosen[own]));
  for (const { item, ways: columns } of choices)
    if (item !== NONE) values[item] = Number(columns.some((column) => values[column] === 1));
  return values;
}

export function keepsRows({ rows }: Program, isChosen: Uint8Array): boolean {
  return rows.every(({ amounts, most, isEquation }) =>
    isEquation ? dot(amounts, isChosen) === most : dot(amounts, isChosen) <= most,
  );
}

/** Offers the ways of some columns. */
export function offerTo(
  incumbent: Incumbent,
  { model, way, profit, fixed, fixedProfit }: Program,
  isChosen: Uint8Array,
): void {
  let total = fixedProfit;
  for (let column = 0; column < profit.length; column++) total += isChosen[column] * profit[column];
  if (total <= incumbent.profit) return;
  const columns = indicesWhere(way.length, (column) => isChosen[column] === 1 && way[column] !== NONE);
  incumbent.offer(model, fixed.concat(columns.map((column) => way[column])));
}
