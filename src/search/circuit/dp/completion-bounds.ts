import type { Circuit } from '../../../circuit/circuit.js';
import { floats, magnitude } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { power } from '../../../support/power.js';
import { roundingMargin } from '../valuation.js';
import type { Trellis, Stage } from './trellis.js';

/**
 * Prices for pruning, ascending, ever further from the best one. A state far from the relaxed selection in size is
 * best bounded at a far price. The nearest ones make the gap over the whole size, the farthest over a small item.
 * A wide gap means long lists, for which more prices pay.
 */
export function pricesAround({ leafCount, size }: Circuit, price: number, gap: number): number[] {
  const steps = leafCount < 16 ? 1 : leafCount < 64 ? 4 : gap < 1000 ? 10 : 30;
  const smallest = size.reduce((least, own) => (own > 0 && own < least ? own : least), Infinity);
  if (smallest === Infinity) return [0];
  const nearest = (2 * (gap + 1)) / magnitude(size);
  const farthest = Math.max(nearest, Math.min(price, (gap + 1) / smallest));
  const prices = [price];
  for (let step = 1; step <= steps; step++) {
    const distance = nearest * power(farthest / nearest, step / steps);
    prices.push(price + distance);
    if (prices[0] > 0) prices.unshift(Math.max(0, price - distance));
  }
  return prices;
}

/** What a state at each stage must satisfy to be completed to a selection that fits and reaches the target. */
export class CompletionBounds {
  /** By stage: the largest size that can still be completed. */
  readonly room: Float64Array;
  /** A state needs a profit of `floors[stage · prices.length + i] + prices[i] · size`, for every i. */
  readonly floors: Float64Array;

  /** One pass for each price. */
  constructor(
    trellis: Trellis,
    readonly capacity: number,
    readonly target: number,
    readonly prices: number[],
    meter: Meter,
  ) {
    const { stageCount, circuit } = trellis;
    meter.hold(8 * stageCount * (prices.length + 2));
    this.room = bestCompletions(trellis, 0, 1, floats(stageCount));
    for (let stage = 0; stage < stageCount; stage++) this.room[stage] += capacity;
    this.floors = floats(stageCount * prices.length);
    const best = floats(stageCount);
    const profits = magnitude(circuit.profit) + Math.abs(target);
    const sizes = magnitude(circuit.size) + capacity;
    prices.forEach((price, index) => {
      bestCompletions(trellis, 1, price, best);
      const margin = roundingMargin(stageCount, profits + price * sizes, false);
      for (let stage = 0; stage < stageCount; stage++) {
        this.floors[stage * prices.length + index] = target - price * capacity - best[stage] - margin;
      }
      meter.spend(4 * stageCount);
    });
  }

  /** The line that asks most of a state of this size. */
  lineAt(stage: Stage, size: number): { floor: number; price: number } {
    const { prices, floors } = this;
    let floor = -Infinity;
    let price = 0;
    for (let line = 0, at = stage * prices.length; line < prices.length; line++, at++) {
      if (floors[at] + prices[line] * size <= floor + price * size) continue;
      floor = floors[at];
      price = prices[line];
    }
    return { floor, price };
  }
}

/** Fills `best` with the most `weight·profit − price·size` that completes each stage, the other end's path included. */
function bestCompletions(trellis: Trellis, weight: number, price: number, best: Float64Array): Float64Array {
  const { stageCount, first, second, from, size, profit, front, back } = trellis;
  const valueOf = (arc: number): number => weight * profit[arc] - price * size[arc];
  best[0] = 0;
  for (let stage = 1; stage < stageCount; stage++) {
    best[stage] = Math.max(
      best[from[first[stage]]] + valueOf(first[stage]),
      best[from[second[stage]]] + valueOf(second[stage]),
    );
  }
  const ends = valueOf(front) + valueOf(back);
  const afterFront = ends + best[from[back]];
  const afterBack = ends + best[from[front]];
  best.fill(-Infinity);
  best[from[back]] = afterBack;
  best[from[front]] = Math.max(best[from[front]], afterFront);
  for (let stage = stageCount - 1; stage > 0; stage--) {
    const one = first[stage];
    const other = second[stage];
    best[from[one]] = Math.max(best[from[one]], best[stage] + valueOf(one));
    best[from[other]] = Math.max(best[from[other]], best[stage] + valueOf(other));
  }
  return best;
}
