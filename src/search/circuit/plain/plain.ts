import type { Model } from '../../../model/model.js';
import type { Tools } from '../../context.js';
import { limitCardinality } from './cardinality.js';
import { ExpandingCore } from './expanding-core.js';
import type { PlainKnapsack } from './ranking.js';

export const EXPANDING_CORE = 'expanding core';

/** Whether nothing but the capacity ties the items together. */
export function isPlainKnapsack(model: Model): boolean {
  const { graph, constraint, clauses, limits, include, exclude } = model;
  if (graph.kind === 'expression' || constraint === 'connected' || model.firstPiece || model.capacity < 0) return false;
  return [graph.successors.entries, clauses.need, limits, include, exclude].every(({ length }) => length === 0);
}

/**
 * Most plain knapsacks are proven in less time than their circuit would take to build. So they first get the outline of
 * COMBO (Martello, Pisinger and Toth 1999), on the items as they stand and for linear work. The engine takes what is left.
 */
export function searchPlain(knapsack: PlainKnapsack, tools: Tools): void {
  const { incumbent, meter, tuning } = tools;
  const { firstWork, workPerItem, laterFactor } = tuning.plain;
  const work = firstWork + workPerItem * knapsack.size.length;
  meter.attempt(Infinity, () => {
    const core = new ExpandingCore(knapsack, tools);
    core.expand(work);
    if (!incumbent.isSettled && core.hasAlikeSizes) limitCardinality(knapsack, laterFactor * work, tools);
    core.expand(laterFactor * work);
  });
}
