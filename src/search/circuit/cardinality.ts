// The relaxation takes a fractional number of items, but a selection takes at most the whole number below, or at least the
// one above. A second multiplier, a cardinality price on each item, bounds each of those sides. Under strong correlation the upper side
// is empty, because no more items fit, and the lower side's bound is tight.
import { withLeaves } from '../../circuit/circuit.js';
import { floats, magnitude, sequence, sumAt } from '../../support/arrays.js';
import { exchange } from './exchange.js';
import { Incumbent } from '../incumbent.js';
import { Subproblem } from './subproblem.js';
import type { Searcher, Task } from './task.js';
import { CardinalityPrices, type Side } from './cardinality-price.js';
import { closeByReducedCost, valueAtPrice } from './valuation.js';

/** Bounds and narrows the task by its two sides. Some fifty passes, and in late rounds two searches of its own. */
export function limitCardinality(task: Task, searcher: Searcher): void {
  const { incumbent, meter, tuning, options } = searcher;
  if (!options.usesCardinality) return;
  const { subproblem } = task;
  const { circuit, capacity } = subproblem;
  const cardinalityPrices = new CardinalityPrices(subproblem, searcher);
  const { free } = cardinalityPrices;
  const fullest = cardinalityPrices.relax(1, 0);
  const counted = withLeaves(circuit, { profit: floats(circuit.leafCount).fill(1, 1) });
  const most = new Incumbent(Math.floor(valueAtPrice(counted, capacity, fullest.price, meter).bound));
  if (task.round >= tuning.engine.lateRound && most.bound <= free.count + 1) {
    meter.attempt(task.allowance, () =>
      searcher.search(new Subproblem(counted, capacity), most, { usesCardinality: false }),
    );
  }
  const below = Math.min(most.bound, Math.floor(free.count));
  const sides = [cardinalityPrices.side(below, cardinalityPrices.relax(-1, 0), subproblem.needed(incumbent))];
  if (below < most.bound) sides.push(cardinalityPrices.side(below + 1, fullest, subproblem.needed(incumbent)));
  const lower = (): boolean => searcher.lower(task, subproblem.total(Math.max(...sides.map(({ bound }) => bound))));
  const gap = task.bound - incumbent.profit;
  if (!lower()) return;
  if (task.bound - incumbent.profit < gap / 2) task.isCardinalityTight = true;
  if (task.isCardinalityTight && task.round === 0 && task.guide) exchange(task, searcher);
  for (const side of task.isCardinalityTight || task.round === 0 ? sides : [])
    if (side.bound >= subproblem.needed(incumbent)) searchSurrogate(side, task, searcher);
  if (!lower()) return;

  const needed = subproblem.needed(incumbent);
  const [closedBranches, other] = sides
    .filter(({ bound }) => bound >= needed)
    .map(({ valuation }) => closeByReducedCost(circuit, valuation, valuation.bound - needed));
  other?.forEach((closed, gate) => (closedBranches[gate] &= closed));
  const narrowed = subproblem.narrow(closedBranches, meter);
  if (!narrowed) searcher.lower(task, -Infinity);
  else if (narrowed.circuit.nodeCount < circuit.nodeCount)
    Object.assign(task, { subproblem: narrowed, guide: undefined });
}

/**
 * Adds the cardinality price to the sizes, and what is refunded to the capacity. Every selection of the side fits that, and the
 * correlation is gone, so it is far easier. Its optimum bounds the side, and most often fits the true capacity too.
 */
function searchSurrogate(
  side: Side,
  { subproblem, allowance, isCardinalityTight, round }: Task,
  searcher: Searcher,
): void {
  const { incumbent, meter, tuning } = searcher;
  const { circuit, capacity } = subproblem;
  const { rate, refunded } = side.cardinalityPrice;
  const least = circuit.size.subarray(1).reduce((most, own) => Math.max(most, -own), -Infinity);
  const shift = Math.trunc(Math.max(least, rate / side.price));
  const size = circuit.size.map((own, leaf) => (leaf > 0 ? own + shift : 0));
  const room = capacity + shift * refunded;
  if (!shift || !(magnitude(size) + Math.abs(room) < 2 ** 52)) return;

  const best: Incumbent = new Incumbent(Math.floor(side.bound), 0, () => {
    const { ways: leaves, profit } = best;
    if (leaves && sumAt(circuit.size, leaves) <= capacity)
      subproblem.offer(incumbent, profit, () => leaves.map((leaf) => circuit.item[leaf]));
  });
  best.seek(subproblem.needed(incumbent));
  if (room < 0) best.complete();
  const surrogate = new Subproblem(withLeaves(circuit, { size, item: sequence(circuit.leafCount) }), room);
  meter.attempt(isCardinalityTight && round > 0 ? allowance : tuning.engine.surrogatePasses * circuit.nodeCount, () =>
    searcher.search(surrogate, best, { usesCardinality: false }),
  );
  side.bound = best.bound;
}
