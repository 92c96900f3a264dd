// The relaxation takes a fractional number of items, but a selection takes at most the whole number below, or at least the
// one above. A second multiplier, a toll on each item, bounds each of those sides. Under strong correlation the upper side
// is empty, because no more items fit, and the lower side's bound is tight. Items may count more than once: any whole
// weights will do.
import { nodesPassed } from '../circuit/circuit.js';
import { floats, magnitude, sequence, sumAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { Incumbent } from './incumbent.js';
import { relax } from './relaxation.js';
import { Subproblem } from './subproblem.js';
import type { Searcher, Task } from './task.js';
import { TUNING } from './tuning.js';
import { closeDetours, valueAtPrice, type Toll, type Valuation } from './valuation.js';
import { weightsOf } from './weights.js';

/** The relaxation for some values of the items: its price, and its fractional selection's weight and true profit. */
interface Relaxed {
  readonly price: number;
  readonly weight: number;
  readonly profit: number;
}

/** The selections on one side of a weight, at the best price and toll that were found. */
interface Side {
  readonly price: number;
  readonly toll: Toll;
  readonly valuation: Valuation;
  bound: number;
}

const MOST_STEPS = 16;

/** Bounds and narrows the task by its two sides. Some fifty passes, and in late rounds two searches of its own. */
export function limitCardinality(task: Task, searcher: Searcher): void {
  const { incumbent, budget, options } = searcher;
  if (!options.usesCardinality) return;
  const { subproblem } = task;
  const { circuit, capacity } = subproblem;
  const weights = weightsOf(circuit);
  const [free, heaviest] = [circuit.profit, weights].map((values) => relaxFor(values, subproblem, weights, budget));
  const counted = { ...circuit, profit: weights };
  const most = new Incumbent(Math.floor(valueAtPrice(counted, capacity, heaviest.price, budget).bound));
  if (task.round >= TUNING.lateRound && most.bound <= free.weight + 1) {
    budget.attempt(task.allowance, () =>
      searcher.search(new Subproblem(counted, capacity), most, { usesCardinality: false }),
    );
  }
  const below = Math.min(most.bound, Math.floor(free.weight));
  const lightest = relaxFor(
    weights.map((weight) => -weight),
    subproblem,
    weights,
    budget,
  );
  const sides = [valueSide(subproblem, weights, below, free, lightest, budget)];
  if (below < most.bound) sides.push(valueSide(subproblem, weights, below + 1, free, heaviest, budget));
  const lower = (): boolean => searcher.lower(task, subproblem.total(Math.max(...sides.map(({ bound }) => bound))));
  const gap = task.bound - incumbent.profit;
  if (!lower()) return;
  if (task.bound - incumbent.profit < gap / 2) task.paysToll = true;
  for (const side of task.paysToll || task.round === 0 ? sides : [])
    if (side.bound >= subproblem.needed(incumbent)) searchSurrogate(side, task, searcher);
  if (!lower()) return;

  const needed = subproblem.needed(incumbent);
  const [closures, other] = sides
    .filter(({ bound }) => bound >= needed)
    .map(({ valuation }) => closeDetours(circuit, valuation, valuation.bound - needed));
  other?.forEach((closed, gate) => (closures[gate] &= closed));
  const narrowed = subproblem.narrow(closures, budget);
  if (!narrowed) searcher.lower(task, -Infinity);
  else if (narrowed.circuit.nodeCount < circuit.nodeCount)
    Object.assign(task, { subproblem: narrowed, guide: undefined });
}

function relaxFor(
  values: Float64Array,
  { circuit, capacity }: Subproblem,
  weights: Float64Array,
  budget: Budget,
): Relaxed {
  const { price, under, over = under } = relax({ ...circuit, profit: values }, capacity, budget)!;
  const fraction = over === under ? 0 : (capacity - under.size) / (over.size - under.size);
  const [isUnder, isOver] = [nodesPassed(circuit, under.choices), nodesPassed(circuit, over.choices)];
  let weight = 0;
  let profit = 0;
  for (let leaf = 1; leaf < weights.length; leaf++) {
    const share = isUnder[leaf] + fraction * (isOver[leaf] - isUnder[leaf]);
    weight += share * weights[leaf];
    profit += share * circuit.profit[leaf];
  }
  budget.spend(2 * circuit.nodeCount);
  return { price, weight, profit };
}

/**
 * Bounds the selections whose weight is `refunded`, or further from the `free` relaxation's. As with the price, each step
 * tries the toll at the slope between a relaxation `inside` that side and one outside it.
 */
function valueSide(
  subproblem: Subproblem,
  weights: Float64Array,
  refunded: number,
  free: Relaxed,
  inside: Relaxed,
  budget: Budget,
): Side {
  const { circuit, capacity } = subproblem;
  const sign = refunded <= free.weight ? 1 : -1;
  const values = floats(circuit.leafCount);
  let outside = free;
  let best = { rate: 0, price: free.price, estimate: free.profit };
  for (let step = 0; step < MOST_STEPS; step++) {
    const rate = (outside.profit - inside.profit) / (outside.weight - inside.weight);
    if (!(sign * rate > 0 && sign * rate < 2 ** 53)) break;
    for (let leaf = 1; leaf < values.length; leaf++) values[leaf] = circuit.profit[leaf] - rate * weights[leaf];
    const next = relaxFor(values, subproblem, weights, budget);
    const estimate = next.profit + rate * (refunded - next.weight);
    if (estimate <= best.estimate) best = { rate, price: next.price, estimate };
    if (estimate - (inside.profit + rate * (refunded - inside.weight)) < 0.01) break;
    if (sign * (refunded - next.weight) >= 0) inside = next;
    else outside = next;
  }
  const toll = { weights, rate: best.rate, refunded };
  const valuation = valueAtPrice(circuit, capacity, best.price, budget, toll);
  return { price: best.price, toll, valuation, bound: valuation.bound };
}

/**
 * Adds the toll to the sizes, and what is refunded to the capacity. Every selection of the side fits that, and the
 * correlation is gone, so it is far easier. Its optimum bounds the side, and most often fits the true capacity too.
 */
function searchSurrogate(side: Side, { subproblem, allowance, paysToll, round }: Task, searcher: Searcher): void {
  const { incumbent, budget } = searcher;
  const { circuit, capacity } = subproblem;
  const { weights, rate, refunded } = side.toll;
  const least = weights.reduce(
    (most, weight, leaf) => (weight > 0 ? Math.max(most, -circuit.size[leaf] / weight) : most),
    -Infinity,
  );
  const shift = Math.trunc(Math.max(least, rate / side.price));
  const size = circuit.size.map((own, leaf) => own + shift * weights[leaf]);
  const room = capacity + shift * refunded;
  if (!shift || !(magnitude(size) + Math.abs(room) < 2 ** 52)) return;

  const best: Incumbent = new Incumbent(Math.floor(side.bound), 0, () => {
    const { items: leaves, profit } = best;
    if (leaves && sumAt(circuit.size, leaves) <= capacity)
      subproblem.offer(incumbent, profit, () => leaves.map((leaf) => circuit.item[leaf]));
  });
  best.seek(subproblem.needed(incumbent));
  if (room < 0) best.limit(-Infinity);
  const surrogate = new Subproblem({ ...circuit, size, item: sequence(circuit.leafCount) }, room);
  budget.attempt(paysToll && round > 0 ? allowance : TUNING.surrogatePasses * circuit.nodeCount, () =>
    searcher.search(surrogate, best, { usesCardinality: false }),
  );
  side.bound = best.bound;
}
