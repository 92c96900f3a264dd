import type { Dual } from '../prices/dual.js';
import type { Residual } from '../residual.js';
import type { Tools } from '../../context.js';
import { floats, gather } from '../../../support/arrays.js';
import { denseOf } from '../../../support/sparse.js';
import { AMOUNTS, Half, LOSS, PROFIT } from './half.js';
import { leavesIn, listOptions, type Option } from './options.js';
import { Partners } from './partners.js';

/**
 * Solves a circuit under several limits by meeting in the middle. Its parts are dealt into two halves, each half lists its
 * selections that lose at most `threshold` at the dual's prices, and the best pair that keeps the limits is offered. So it
 * misses no selection whose profit is within `threshold` of the dual's bound, and most often finds the best one long before.
 * Returns the number of states listed, which grows exponentially in the square root of `threshold`. Time is about linear in it.
 * Undefined if one part has too many selections to list.
 */
export function meetInTheMiddle(core: Residual, dual: Dual, threshold: number, tools: Tools): number | undefined {
  const { incumbent, meter } = tools;
  const { circuit, model } = core;
  const limits = core
    .limitsOn(circuit.item.subarray(1), 1)
    .map((limit, place) => ({ ...limit, price: dual.prices[place] }))
    .filter(
      ({ amounts, most, price }) =>
        price > 0 || amounts.values.reduce((sum, amount) => sum + Math.max(0, amount), 0) > most,
    );
  meter.ensure(Float64Array.BYTES_PER_ELEMENT * limits.length * circuit.leafCount);
  const prices = limits.map(({ price }) => price);
  const parts = listOptions(
    circuit,
    [
      gather(model.profit, circuit.item).fill(0, 0, 1),
      ...limits.map(({ amounts }) => denseOf(amounts, circuit.leafCount)),
    ],
    prices,
    threshold,
    tools,
  );
  if (!parts) return undefined;
  const halves = deal(parts, limits.length, threshold, tools);

  const totalOf = (column: number): number => parts.reduce((sum, [best]) => sum + best.totals[column], 0);
  const baseProfit = core.fixedProfit + totalOf(0);
  const baseRoom = limits.map(({ most }, limit) => most - totalOf(limit + 1));
  const room = floats(limits.length);
  const pair = (near: Half, far: Half, nearStates: Int32Array, farStates: Int32Array): void => {
    if (farStates.length === 0) return;
    const partners = new Partners(near, nearStates, Float64Array.from(prices), meter);
    const { numbers, stride } = far;
    for (const state of farStates) {
      for (let limit = 0; limit < room.length; limit++)
        room[limit] = baseRoom[limit] - numbers[state * stride + AMOUNTS + limit];
      const needed = incumbent.target - (baseProfit + numbers[state * stride + PROFIT]);
      const place = partners.find(room, needed, dual.bound - incumbent.target - numbers[state * stride + LOSS]);
      if (place < 0) continue;
      const taken = new Map([...far.departures(state), ...near.departures(partners.states[place])]);
      core.offer(
        incumbent,
        parts.flatMap((part) => leavesIn(taken.get(part) ?? part[0]).map((leaf) => circuit.item[leaf])),
      );
    }
  };
  // One state of a pair that is good enough loses at most half of the gap, so only such states need to go into a tree.
  const low = (dual.bound - incumbent.target) / 2;
  const [first, second] = halves.sort((a, b) => a.count - b.count);
  pair(first, second, first.statesBetween(-1, low), second.statesBetween(-1, Infinity));
  pair(second, first, second.statesBetween(-1, low), first.statesBetween(low, Infinity));
  return first.count + second.count;
}

/** Dear parts go first, since they add few states, and each goes to the shorter half. */
function deal(parts: Option[][], limitCount: number, threshold: number, { meter, tuning }: Tools): Half[] {
  const halves = [new Half(limitCount, threshold, meter), new Half(limitCount, threshold, meter)];
  const costOf = (part: Option[]): number =>
    part.length > tuning.branching.manyOptions
      ? threshold + part.length
      : part[0].reducedProfit - part[1].reducedProfit;
  for (const part of parts.filter(({ length }) => length > 1).sort((a, b) => costOf(b) - costOf(a))) {
    halves[Number(halves[1].count < halves[0].count)].add(part);
  }
  return halves;
}
