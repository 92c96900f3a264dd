import { countOrGates, itemsChosen } from '../circuit/circuit.js';
import { LEFT_CLOSED, RIGHT_CLOSED } from '../circuit/restrict.js';
import { breakTies, solveCore, withCore } from './core.js';
import { exchange } from './exchange.js';
import { relax } from './relaxation.js';
import type { Searcher, Task } from './task.js';
import { TUNING } from './tuning.js';
import { closeDetours, valueAtPrice, valueRoom, type Valuation } from './valuation.js';

/** Relaxes, and closes the branches that cannot fit or reach the target, until little changes. Some passes a step. */
export function tighten(task: Task, searcher: Searcher): void {
  const { incumbent, budget } = searcher;
  for (;;) {
    const { subproblem } = task;
    const { circuit, capacity } = subproblem;
    const crossing = relax(circuit, capacity, budget);
    if (crossing)
      subproblem.offer(incumbent, crossing.under.profit, () => itemsChosen(circuit, crossing.under.choices));
    if (!crossing?.over) return void searcher.lower(task, -Infinity);
    if (crossing.over.size - crossing.under.size > TUNING.largeLump * capacity) {
      const room = valueRoom(circuit, capacity, budget);
      if (shrink(task, room, room.bound, searcher)) continue;
    }
    const valuation = valueAtPrice(circuit, capacity, crossing.price, budget);
    if (!searcher.lower(task, subproblem.total(valuation.bound))) return;
    task.guide = breakTies(circuit, capacity, { crossing, valuation }, TUNING.firstCoreWidth, budget);

    if (task.round === 0) scout(task, searcher);
    if (task.bound < incumbent.target) return;
    if (!shrink(task, valuation, valuation.bound - subproblem.needed(incumbent), searcher)) return;
  }
}

/** Closes the detours above `affordable`. Whether that leaves an open task on a much smaller circuit. */
function shrink(task: Task, valuation: Valuation, affordable: number, searcher: Searcher): boolean {
  const { subproblem } = task;
  const closures = closeDetours(subproblem.circuit, valuation, affordable);
  if (!closures.includes(LEFT_CLOSED) && !closures.includes(RIGHT_CLOSED)) return false;
  const narrowed = subproblem.narrow(closures, searcher.budget);
  if (!narrowed) return searcher.lower(task, -Infinity);
  if (narrowed.circuit.nodeCount > 0.9 * subproblem.circuit.nodeCount) return false;
  task.subproblem = narrowed;
  return true;
}

/** Looks for a selection close to the bound, after which most branches close. */
function scout(task: Task, searcher: Searcher): void {
  const { incumbent, budget } = searcher;
  const { subproblem } = task;
  const { circuit } = subproblem;
  const choiceCount = countOrGates(circuit);
  if (choiceCount <= 4 * TUNING.firstCoreWidth) return;
  if (task.guide!.isShaken) exchange(task, searcher);
  if (task.bound < incumbent.target) return;
  if (choiceCount < TUNING.fewestChoicesToShrink) {
    const trial = { ...task, width: TUNING.firstCoreWidth };
    solveCore(trial, searcher);
    return void searcher.lower(task, trial.bound);
  }
  // Passes over a large circuit are dear, so a whole search on a fraction of it pays.
  const width = Math.max(4 * TUNING.firstCoreWidth, choiceCount / TUNING.shrinkage);
  withCore(task, width, searcher, (core, affordable) => {
    const options = { isWhole: false, usesCardinality: false, widestGap: TUNING.hopelessGap * affordable };
    let isFinished = false;
    budget.attempt(
      TUNING.shrunkenPasses * core.circuit.nodeCount,
      () => (isFinished = searcher.search(core, incumbent, options)),
    );
    return isFinished;
  });
  if (!task.guide!.isShaken && task.bound >= incumbent.target && choiceCount <= TUNING.mostChoicesToExchangeEarly)
    exchange(task, searcher);
}
