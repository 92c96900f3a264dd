import type { Circuit } from '../circuit/circuit.js';
import type { Closures } from '../circuit/restrict.js';
import type { Budget } from '../support/budget.js';
import { Incumbent } from './incumbent.js';
import { countItems, relax } from './relaxation.js';
import { Subproblem } from './subproblem.js';
import type { Searcher, Task } from './task.js';
import { closeDetours, valueAtPrice, type Valuation } from './valuation.js';

/** The relaxation under a toll on each item: its price, and the fractional selection's item count and true profit. */
interface Tolled {
  readonly toll: number;
  readonly price: number;
  readonly count: number;
  readonly profit: number;
}

const MOST_STEPS = 8;

function relaxWithToll(circuit: Circuit, capacity: number, toll: number, budget: Budget): Tolled {
  const profit = circuit.profit.map((own, leaf) => (leaf === 0 ? 0 : own - toll));
  const { price, under, over = under } = relax({ ...circuit, profit }, capacity, budget)!;
  const fraction = over === under ? 0 : (capacity - under.size) / (over.size - under.size);
  const between = (low: number, high: number): number => low + fraction * (high - low);
  const count = between(countItems(circuit, under), countItems(circuit, over));
  return { toll, price, count, profit: between(under.profit, over.profit) + toll * count };
}

/** Bounds the selections of at most (`side` 1) or at least (`side` −1) `itemCount` items, at the best toll found. */
function valueSide(
  circuit: Circuit,
  capacity: number,
  free: Tolled,
  itemCount: number,
  side: number,
  budget: Budget,
): Valuation {
  const steepest = 2 * circuit.profit.reduce((most, profit) => Math.max(most, Math.abs(profit)), 0);
  const estimate = ({ toll, count, profit }: Tolled): number => profit + toll * (itemCount - count);
  const obeys = ({ count }: Tolled): boolean => side * (itemCount - count) >= 0;
  let outside = free;
  let inside = relaxWithToll(circuit, capacity, side * steepest, budget);
  let best = estimate(inside) < estimate(outside) ? inside : outside;
  for (let step = 0; step < MOST_STEPS && obeys(inside) && !obeys(outside); step++) {
    const toll = (outside.profit - inside.profit) / (outside.count - inside.count);
    if (!(side * toll > 0)) break;
    const next = relaxWithToll(circuit, capacity, toll, budget);
    if (estimate(next) <= estimate(best)) best = next;
    if (estimate(next) - estimate({ ...inside, toll }) < 0.01) break;
    if (obeys(next)) inside = next;
    else outside = next;
  }
  return valueAtPrice(circuit, capacity, best.price, budget, { perItem: best.toll, itemCount });
}

/**
 * The relaxation takes a fractional number of items, but a selection takes at most the whole number below or at least
 * the one above. A second multiplier, a toll on each item, bounds each side. Under strong correlation the upper side
 * is empty, because no more than `mostItems` fit, and the lower side's bound is tight. Some hundred passes.
 */
function boundByCardinality(
  circuit: Circuit,
  capacity: number,
  mostItems: number,
  needed: number,
  budget: Budget,
): { bound: number; closures: Closures } {
  const free = relaxWithToll(circuit, capacity, 0, budget);
  const itemCount = Math.min(mostItems, Math.floor(free.count));
  const sides = [valueSide(circuit, capacity, free, itemCount, 1, budget)];
  if (itemCount < mostItems) sides.push(valueSide(circuit, capacity, free, itemCount + 1, -1, budget));
  const promising = sides.filter(({ bound }) => bound >= needed);
  const [closures, other] = (promising.length > 0 ? promising : sides).map((side) =>
    closeDetours(circuit, side, side.bound - needed),
  );
  other?.forEach((closed, gate) => (closures[gate] &= closed));
  return { bound: Math.max(...sides.map(({ bound }) => bound)), closures };
}

/** Finds how many items can fit at most, by a search of its own, and bounds and narrows the task with that. */
export function limitCardinality(task: Task, searcher: Searcher): void {
  const { incumbent, budget, options } = searcher;
  if (!options.usesCardinality) return;
  const { subproblem } = task;
  const { circuit, capacity } = subproblem;
  const most = new Incumbent(circuit.leafCount);
  const counting = new Subproblem({ ...circuit, profit: circuit.profit.map((_, leaf) => Math.sign(leaf)) }, capacity);
  budget.attempt(task.allowance + 200 * circuit.nodeCount, () =>
    searcher.search(counting, most, { usesCardinality: false }),
  );
  const { bound, closures } = boundByCardinality(circuit, capacity, most.bound, subproblem.needed(incumbent), budget);
  if (!searcher.lower(task, subproblem.total(bound))) return;
  const narrowed = subproblem.narrow(closures, budget);
  if (!narrowed) searcher.lower(task, -Infinity);
  else if (narrowed.circuit.nodeCount < circuit.nodeCount)
    Object.assign(task, { subproblem: narrowed, guide: undefined });
}
