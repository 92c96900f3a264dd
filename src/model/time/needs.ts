// What must be finished before an item starts, whether the graph says so or a rule with a lag.
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import { SparseWriter } from '../../support/sparse.js';
import type { Limit, Model } from '../model.js';
import { finishOf, startOf, waysOf } from '../ways.js';
import type { Timetable } from './timetable.js';

/** The item starts only once `atLeast` of `of` have been finished for `lag` periods. */
export interface Need {
  readonly item: number;
  readonly of: readonly number[];
  readonly atLeast: number;
  readonly lag: number;
}

export function needsOfRules({ rules }: Timetable): Need[] {
  return [...rules.values()].flat();
}

/** O(m). */
export function needsOfGraph({ whole: { graph, constraint }, lag }: Timetable): Need[] {
  const needs: Need[] = [];
  for (let item = 0; isNeed(constraint) && item < graph.vertexCount; item++) {
    const all = [...listOf((graph as Digraph).successors, item)];
    const groups = constraint === 'all-neighbors' ? all.map((need) => [need]) : all.length > 0 ? [all] : [];
    for (const of of groups) needs.push({ item, of, atLeast: 1, lag });
  }
  return needs;
}

/** The first start that a need allows, given each item's last period. It is past all of those if the need cannot be met. */
export function readyFor({ of, atLeast, lag }: Need, finishes: Int32Array): number {
  return (of.map((item) => finishes[item]).sort((a, b) => a - b)[atLeast - 1] ?? Infinity) + lag;
}

/** For each start: if the item has started by then, enough of the others have finished in time. O(periods × its ways). */
export function limitsOfNeed(model: Model, { item, of, atLeast, lag }: Need): Limit[] {
  const [own, others] = [waysOf(model, item), of.flatMap((other) => waysOf(model, other))];
  return [...new Set(own.map((way) => startOf(model, way)))].map((start) => {
    const amounts = new SparseWriter();
    for (const way of own) if (startOf(model, way) <= start) amounts.add(way, atLeast);
    for (const way of others) if (finishOf(model, way) + lag <= start) amounts.add(way, -1);
    return { amounts: amounts.finish(), most: 0 };
  });
}
