// The relaxation takes a fractional number of items, but a selection takes at most the whole number below, or at least the
// one above. A second multiplier, a toll on each item, bounds each of those sides. Under strong correlation the upper side
// is empty, because no more items fit, and the lower side's bound is tight. Items may count more than once: any whole
// weights will do.
import { nodesPassed, type Circuit } from '../circuit/circuit.js';
import { floats, magnitude, sequence, sumAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { Incumbent } from './incumbent.js';
import { relax, type Selection } from './relaxation.js';
import { Subproblem } from './subproblem.js';
import type { Searcher, Task } from './task.js';
import { TUNING } from './tuning.js';
import { closeDetours, valueAtPrice, type Toll, type Valuation } from './valuation.js';
import { weightsOf } from './weights.js';

/** The relaxation under a toll: its price, and the fractional selection's weight and true profit. */
interface Tolled {
  readonly rate: number;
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

const MOST_STEPS = 10;

/** Bounds and narrows the task by its two sides. Some fifty passes, and in late rounds two searches of its own. */
export function limitCardinality(task: Task, searcher: Searcher): void {
  const { incumbent, budget, options } = searcher;
  if (!options.usesCardinality) return;
  const { subproblem } = task;
  const { circuit, capacity } = subproblem;
  const weights = weightsOf(circuit);
  const free = relaxWithToll(subproblem, weights, 0, budget);
  const counting = new Subproblem({ ...circuit, profit: weights }, capacity);
  const most = new Incumbent(Math.floor(valueAtPrice(counting.circuit, counting.capacity, relax(counting.circuit, counting.capacity, budget)!.price, budget).bound));
  const isLate = task.round >= TUNING.lateRound;
  if (isLate && most.bound <= free.weight + 1) {
    budget.attempt(task.allowance, () => searcher.search(counting, most, { usesCardinality: false }));
  }
  const below = Math.min(most.bound, Math.floor(free.weight));
  const sides = [valueSide(subproblem, weights, free, below, 1, budget)];
  if (below < most.bound) sides.push(valueSide(subproblem, weights, free, below + 1, -1, budget));
  const lower = (): boolean => searcher.lower(task, subproblem.total(Math.max(...sides.map(({ bound }) => bound))));
  if (!lower()) return;
  for (const side of isLate ? sides : []) if (side.bound >= subproblem.needed(incumbent)) searchSurrogate(side, task, searcher);
  if (!lower()) return;

  const needed = subproblem.needed(incumbent);
  const [closures, other] = sides.filter(({ bound }) => bound >= needed).map(({ valuation }) => closeDetours(circuit, valuation, valuation.bound - needed));
  other?.forEach((closed, gate) => (closures[gate] &= closed));
  const narrowed = subproblem.narrow(closures, budget);
  if (!narrowed) searcher.lower(task, -Infinity);
  else if (narrowed.circuit.nodeCount < circuit.nodeCount) Object.assign(task, { subproblem: narrowed, guide: undefined });
}

function relaxWithToll({ circuit, capacity }: Subproblem, weights: Float64Array, rate: number, budget: Budget): Tolled {
  const profit = floats(circuit.leafCount);
  for (let leaf = 1; leaf < profit.length; leaf++) profit[leaf] = circuit.profit[leaf] - rate * weights[leaf];
  const { price, under, over = under } = relax({ ...circuit, profit }, capacity, budget)!;
  const fraction = over === under ? 0 : (capacity - under.size) / (over.size - under.size);
  const between = (low: number, high: number): number => low + fraction * (high - low);
  const weight = between(weightOf(circuit, weights, under), weightOf(circuit, weights, over));
  return { rate, price, weight, profit: between(under.profit, over.profit) + rate * weight };
}

function weightOf(circuit: Circuit, weights: Float64Array, { choices }: Selection): number {
  const isPassed = nodesPassed(circuit, choices);
  let weight = 0;
  for (let leaf = 1; leaf < weights.length; leaf++) weight += isPassed[leaf] * weights[leaf];
  return weight;
}

/** Bounds the selections whose weight is at most (`sign` 1) or at least (`sign` −1) `refunded`. */
function valueSide(subproblem: Subproblem, weights: Float64Array, free: Tolled, refunded: number, sign: number, budget: Budget): Side {
  const { circuit, capacity } = subproblem;
  const steepest = 2 * circuit.profit.reduce((most, profit, leaf) => Math.max(most, Math.abs(profit) + free.price * circuit.size[leaf]), 0);
  const estimate = ({ rate, weight, profit }: Tolled): number => profit + rate * (refunded - weight);
  const obeys = ({ weight }: Tolled): boolean => sign * (refunded - weight) >= 0;
  let outside = free;
  let inside = relaxWithToll(subproblem, weights, sign * steepest, budget);
  let best = estimate(inside) < estimate(outside) ? inside : outside;
  for (let step = 0; step < MOST_STEPS && obeys(inside) && !obeys(outside); step++) {
    const rate = (outside.profit - inside.profit) / (outside.weight - inside.weight);
    if (!(sign * rate > 0)) break;
    const next = relaxWithToll(subproblem, weights, rate, budget);
    if (estimate(next) <= estimate(best)) best = next;
    if (estimate(next) - estimate({ ...inside, rate }) < 0.01) break;
    if (obeys(next)) inside = next;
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
function searchSurrogate(side: Side, { subproblem, allowance }: Task, searcher: Searcher): void {
  const { incumbent, budget } = searcher;
  const { circuit, capacity } = subproblem;
  const { weights, rate, refunded } = side.toll;
  const least = weights.reduce((most, weight, leaf) => (weight > 0 ? Math.max(most, -circuit.size[leaf] / weight) : most), -Infinity);
  const shift = Math.trunc(Math.max(least, rate / side.price));
  const size = circuit.size.map((own, leaf) => own + shift * weights[leaf]);
  const room = capacity + shift * refunded;
  if (!shift || !(magnitude(size) + Math.abs(room) < 2 ** 52)) return;

  const best: Incumbent = new Incumbent(Math.floor(side.bound), 0, () => {
    const { items: leaves, profit } = best;
    if (leaves && sumAt(circuit.size, leaves) <= capacity) subproblem.offer(incumbent, profit, () => leaves.map((leaf) => circuit.item[leaf]));
  });
  best.target = subproblem.needed(incumbent);
  if (room < 0) best.limit(-Infinity);
  const surrogate = new Subproblem({ ...circuit, size, item: sequence(circuit.leafCount) }, room);
  budget.attempt(allowance, () => searcher.search(surrogate, best, { usesCardinality: false }));
  side.bound = best.bound;
}
