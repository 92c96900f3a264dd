// Gomory's group relaxation. Any selection is the break solution with some OR gates switched, and each switch adds a size
// and a profit of its own. The relaxation lets it take any of the switches, and any whole number of copies of the fractional
// component, even a negative one. Sizes then matter only modulo that component's, so the table of a dynamic program stays
// short. Unlike the linear relaxation it knows that choices are whole, which counts where the gap is about one item.
import { countOrGates, type Choices, type Circuit } from '../../circuit/circuit.js';
import { floats, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import type { Point } from './passes.js';
import type { Valuation } from './valuation.js';
import { solveCore } from './core.js';
import { HOLE, PROFIT_CELL_WORK } from './dp/cells.js';
import { Kernel } from './dp/kernel.js';
import { Walk } from './walk.js';
import type { Searcher, Task } from './task.js';
import { shrink } from './tighten.js';

/** Profits within this keep every cell of the table inside 32 bits. */
const LARGEST_PROFIT = -HOLE / 4;
const BYTES_PER_GATE = 160;

/** Bounds and narrows the task, once it has cost about as much time as the table will. */
export function relaxToGroup(task: Task, searcher: Searcher): void {
  const { incumbent, meter, tuning } = searcher;
  const { subproblem, guide } = task;
  const { under, over } = guide!.breakSolution;
  if (!over || guide!.isPerturbed) return;
  const component = { size: over.size - under.size, profit: over.profit - under.profit };
  const work = PROFIT_CELL_WORK * component.size * countOrGates(subproblem.circuit);
  if (work > tuning.engine.groupFactor * task.spent || work > (task.groupWork ?? Infinity) / 2) return;
  task.groupWork = work;
  let valuation: Valuation | undefined;
  meter.attempt(Infinity, () => {
    valuation = valueInGroup(subproblem.circuit, subproblem.capacity, under.choices, component, meter);
  });
  if (!valuation || !searcher.lower(task, subproblem.total(valuation.bound))) return;
  const trial = { ...task, guide: { ...guide!, valuation }, width: tuning.engine.groupCoreWidth };
  solveCore(trial, searcher);
  if (!searcher.lower(task, trial.bound)) return;
  if (shrink(task, valuation, valuation.bound - subproblem.needed(incumbent), searcher)) task.guide = undefined;
}

/**
 * The bound of the group relaxation, and what each switch of `base` costs in it. It holds for any base and any component
 * with a size, and is undefined if profits are too large for the table. O(gates · the component's size), in vector steps.
 */
export function valueInGroup(
  circuit: Circuit,
  capacity: number,
  base: Choices,
  component: Point,
  meter: Meter,
): Valuation | undefined {
  const { leafCount, nodeCount, isOr } = circuit;
  meter.hold(BYTES_PER_GATE * (nodeCount - leafCount));
  const walk = new Walk(circuit, base, meter);
  const switches: Point[] = [];
  for (let gate = leafCount; gate < nodeCount; gate++) if (isOr[gate]) switches.push(walk.switchAt(gate));
  const remainders = switches.map((own) => remainderOf(own, component));
  const gains = remainders.reduce(
    (sum, { size, profit }) => sum + Math.max(0, profit - (component.profit * size) / component.size),
    component.profit,
  );
  const mostCopies = 2 + (2 * magnitude(circuit.size) + capacity) / component.size;
  const isExact = mostCopies * component.profit + 2 * magnitude(circuit.profit) < 2 ** 52;
  if (!(isExact && component.profit >= 0 && gains < LARGEST_PROFIT)) return undefined;
  const best = bestByRoom(remainders, component, meter);
  const boundAfter = ({ size, profit }: Point): number => {
    const rest = remainderOf({ size: capacity - walk.size - size, profit: 0 }, component);
    return walk.profit + profit + best[rest.size] - rest.profit;
  };
  const bound = boundAfter({ size: 0, profit: 0 });
  const reducedCost = floats(nodeCount);
  for (let gate = leafCount, index = 0; gate < nodeCount; gate++)
    if (isOr[gate]) reducedCost[gate] = Math.max(0, bound - boundAfter(switches[index++]));
  return { bound, choices: base, reducedCost };
}

/** What is left of a point without the copies of the component that it holds. */
function remainderOf({ size, profit }: Point, component: Point): Point {
  const rest = ((size % component.size) + component.size) % component.size;
  return { size: rest, profit: profit - ((size - rest) / component.size) * component.profit };
}

/** For each room below the component's size, the most profit that some of the remainders and copies of it can add. */
function bestByRoom(remainders: Point[], { size: modulus, profit: copyProfit }: Point, meter: Meter): Float64Array {
  const kernel = new Kernel(meter);
  let [table, next] = [kernel.allocate(4 * modulus).address, kernel.allocate(4 * modulus).address];
  const winners = kernel.allocate(modulus / 8).address;
  const { loops, cells } = kernel;
  cells.fill(HOLE, table / 4, table / 4 + modulus)[table / 4] = 0;
  for (const { size, profit: trueProfit } of remainders) {
    const profit = Math.max(trueProfit, -LARGEST_PROFIT);
    loops.mergeProfits(next, table, 0, table + 4 * (modulus - size), profit - copyProfit, size, winners);
    loops.mergeProfits(next + 4 * size, table + 4 * size, 0, table, profit, modulus - size, winners);
    [table, next] = [next, table];
    meter.spend(20 + PROFIT_CELL_WORK * modulus);
  }
  meter.hold(8 * modulus);
  const best = Float64Array.from(cells.subarray(table / 4, table / 4 + modulus));
  for (let room = 1; room < modulus; room++) best[room] = Math.max(best[room], best[room - 1]);
  const withOneLess = best[modulus - 1] - copyProfit;
  return best.map((profit) => Math.max(profit, withOneLess));
}
