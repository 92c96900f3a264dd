import { countOrGates, itemsChosen } from '../../circuit/circuit.js';
import { LEFT_CLOSED, RIGHT_CLOSED } from '../../circuit/restrict.js';
import { breakTies, solveCore, withCore } from './core.js';
import { exchange } from './exchange.js';
import { relax } from './break-solution.js';
import type { Searcher, Task } from './task.js';
import { closeByReducedCost, valueAtPrice, valueRoom, type Valuation } from './valuation.js';

/** Relaxes, and closes the branches that cannot fit or reach the target, until little changes. Some passes a step. */
export function tighten(task: Task, searcher: Searcher): void {
  const { incumbent, meter, tuning } = searcher;
  for (;;) {
    const { subproblem } = task;
    const { circuit, capacity } = subproblem;
    const breakSolution = relax(circuit, capacity, meter);
    if (breakSolution)
      subproblem.offer(incumbent, breakSolution.under.profit, () => itemsChosen(circuit, breakSolution.under.choices));
    if (!breakSolution?.over) return void searcher.lower(task, -Infinity);
    if (breakSolution.over.size - breakSolution.under.size > tuning.engine.largeFractional * capacity) {
      const room = valueRoom(circuit, capacity, meter);
      if (shrink(task, room, room.bound, searcher)) continue;
    }
    const valuation = valueAtPrice(circuit, capacity, breakSolution.price, meter);
    if (!searcher.lower(task, subproblem.total(valuation.bound))) return;
    task.guide = breakTies(circuit, capacity, { breakSolution, valuation }, tuning.engine.firstCoreWidth, meter);

    if (task.round === 0) searchNearby(task, searcher);
    if (task.bound < incumbent.target) return;
    if (!shrink(task, valuation, valuation.bound - subproblem.needed(incumbent), searcher)) return;
  }
}

/** Closes the branches whose reduced cost is above `threshold`. Whether that leaves an open task on a much smaller circuit. */
export function shrink(task: Task, valuation: Valuation, threshold: number, searcher: Searcher): boolean {
  const { subproblem } = task;
  const closedBranches = closeByReducedCost(subproblem.circuit, valuation, threshold);
  if (!closedBranches.includes(LEFT_CLOSED) && !closedBranches.includes(RIGHT_CLOSED)) return false;
  const narrowed = subproblem.narrow(closedBranches, searcher.meter);
  if (!narrowed) return searcher.lower(task, -Infinity);
  if (narrowed.circuit.nodeCount > 0.9 * subproblem.circuit.nodeCount) return false;
  task.subproblem = narrowed;
  return true;
}

/** Looks for a selection close to the bound, after which most branches close. */
function searchNearby(task: Task, searcher: Searcher): void {
  const { incumbent, meter, tuning } = searcher;
  const { subproblem } = task;
  const { circuit } = subproblem;
  const choiceCount = countOrGates(circuit);
  if (choiceCount <= 4 * tuning.engine.firstCoreWidth) return;
  if (task.guide!.isPerturbed) exchange(task, searcher);
  if (task.bound < incumbent.target) return;
  if (choiceCount < tuning.engine.fewestChoicesToShrink) {
    const trial = { ...task, width: tuning.engine.firstCoreWidth };
    solveCore(trial, searcher);
    return void searcher.lower(task, trial.bound);
  }
  // Passes over a large circuit are dear, so a whole search on a fraction of it pays.
  const width = Math.max(4 * tuning.engine.firstCoreWidth, choiceCount / tuning.engine.shrinkage);
  withCore(task, width, searcher, (core, threshold) => {
    const options = { isWhole: false, usesCardinality: false, widestGap: tuning.engine.hopelessGap * threshold };
    let isFinished = false;
    meter.attempt(
      tuning.engine.shrunkenPasses * core.circuit.nodeCount,
      () => (isFinished = searcher.search(core, incumbent, options)),
    );
    return isFinished;
  });
  if (
    !task.guide!.isPerturbed &&
    task.bound >= incumbent.target &&
    choiceCount <= tuning.engine.mostChoicesToExchangeEarly
  )
    exchange(task, searcher);
}
