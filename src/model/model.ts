import { expand } from '../expression/expand.js';
import type { Digraph } from '../graph/digraph.js';
import type { Knapsack } from '../instance/instance.js';
import { indicesWhere, sequence } from '../support/arrays.js';
import { Meter } from '../support/meter.js';
import type { Sparse } from '../support/sparse.js';
import { chosen, ClauseWriter, leftOut, valueFor, type Clauses } from './clauses.js';
import { Formula } from './formula.js';
import type { Timetable } from './time/timetable.js';

/** The chosen ways' `amounts`, which are whole and of any sign, may add up to at most `most`. */
export interface Limit {
  readonly amounts: Sparse;
  readonly most: number;
  /** The JSON pointer to what the request says of it. A limit that the search has derived has none. */
  readonly origin?: string;
}

/**
 * All that a request can say. An item takes one of its ways, or none, and a selection is a list of ways. Sizes, profits
 * and limits are by way. The graph, the clauses, `include` and `exclude` speak of items, whichever way those take.
 *
 * The graph's vertices are the first items. Then come the pieces, which stand for further copies, and last the helpers of
 * the logic, which weigh nothing.
 */
export interface Model extends Knapsack {
  /** The pieces of vertex v are the items from `firstPiece[v]` up to `firstPiece[v + 1]`. Each needs v. */
  readonly firstPiece: Int32Array | undefined;
  /** By item, if there are pieces: the copies that it stands for. */
  readonly copies?: Float64Array;
  /** The logic beside the graph. */
  readonly clauses: Clauses;
  /** The limits beside the capacity. */
  readonly limits: readonly Limit[];
  /** With this, an item has a way for each mode and start, as `ways.ts` numbers them. Without it, item v has the one way v. */
  readonly time?: Timetable;
}

/** What ties the items together beyond clauses and limits. A model with time may have to be connected too. */
export type Kind = 'plain' | 'time' | 'connected';

export function kindOf({ time, constraint }: Model): Kind {
  return time ? 'time' : constraint === 'connected' ? 'connected' : 'plain';
}

/** A short expression can stand for any number of arcs. With more than this, it stays an expression. */
const MOST_EXPANDED_ARCS = 1_000_000;

/** The same model with a digraph for its graph, unless that would have too many arcs. */
export function withArcs(model: Model): Model | undefined {
  if (model.graph.kind === 'digraph') return model;
  const { graph, isComplete } = expand(model.graph, MOST_EXPANDED_ARCS);
  return isComplete ? { ...model, graph } : undefined;
}

/** By constraint: what an arc says of its tail and of its head, one of which must hold. */
const ARC_LITERALS = {
  'all-neighbors': [leftOut, chosen],
  'one-neighbor': [leftOut, chosen],
  forcing: [chosen, chosen],
  conflict: [leftOut, leftOut],
};

/** The clauses of a model with no time, with those of the graph and the pieces at the `vertices`. Variable i is item i. O(n + m). */
export function formulaOf(model: Model, vertices: Iterable<number>): Formula {
  const { constraint, graph, clauses, size } = model;
  if (constraint === 'connected') throw new Error('No clauses say that a selection is connected');
  const writer = new ClauseWriter(clauses.need.length, clauses.entries.length);
  const [ofTail, ofHead] = ARC_LITERALS[constraint];
  for (const vertex of vertices) {
    const { start, entries } = (graph as Digraph).successors;
    for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) {
      if (constraint !== 'one-neighbor' || arc === start[vertex]) writer.add(ofTail(vertex));
      writer.add(ofHead(entries[arc]));
      if (constraint !== 'one-neighbor') writer.end();
    }
    writer.end();
    for (const piece of piecesOf(model, vertex)) writer.write([leftOut(piece), chosen(vertex)]);
  }
  for (let clause = 0; clause < clauses.need.length; clause++) {
    for (let at = clauses.start[clause]; at < clauses.start[clause + 1]; at++) writer.add(clauses.entries[at]);
    writer.end(clauses.need[clause]);
  }
  return new Formula(sequence(size.length), writer.finish());
}

export function piecesOf({ firstPiece }: Pick<Model, 'firstPiece'>, vertex: number): number[] {
  const pieces: number[] = [];
  for (let piece = firstPiece?.[vertex] ?? 0; firstPiece && piece < firstPiece[vertex + 1]; piece++) pieces.push(piece);
  return pieces;
}

/** Whether choosing nothing is plainly allowed. Helpers may have to be chosen then, which this does not look into. */
export function allowsNothing({ include, constraint, clauses, limits }: Model): boolean {
  const { start, entries, need } = clauses;
  const holds = (needed: number, clause: number): boolean => {
    for (let at = start[clause]; at < start[clause + 1]; at++) needed -= 1 - valueFor(entries[at]);
    return needed <= 0;
  };
  return include.length === 0 && constraint !== 'forcing' && limits.every(({ most }) => most >= 0) && need.every(holds);
}

/** No selection's profit is outside this. Linear. */
export function rangeOfProfit({ size, profit, capacity, time }: Model): { least: number; most: number } {
  let [least, most] = [0, 0];
  const stride = time ? time.gain.length / time.periodCount : profit.length;
  const [first, end] = [time?.modes?.first, time?.gain.length ?? profit.length];
  for (let item = 0, count = time?.itemCount ?? stride; item < count; item++) {
    let lowest = 0;
    let highest = 0;
    for (let mode = first ? first[item] : item; mode < (first ? first[item + 1] : item + 1); mode++) {
      for (let way = mode; way < end; way += stride) {
        if (profit[way] < lowest) lowest = profit[way];
        else if (profit[way] > highest && size[way] <= capacity) highest = profit[way];
      }
    }
    least += lowest;
    most += highest;
  }
  return { least, most };
}

/** The helpers that are chosen beside some of the first `count` items, whose values they follow from. Linear. */
export function helpersOf({ size, clauses }: Model, count: number, chosen: readonly number[]): number[] {
  if (size.length === count) return [];
  const formula = new Formula(sequence(size.length), clauses);
  const values = formula.blank().fill(0, 0, count);
  for (const item of chosen) values[item] = 1;
  formula.propagate(values, new Meter());
  return indicesWhere(values.length, (item) => item >= count && values[item] === 1);
}
