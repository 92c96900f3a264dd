import { itemsChosen, type Node } from '../../circuit/circuit.js';
import { Random } from '../../support/random.js';
import type { Searcher, Task } from './task.js';
import { Walk } from './walk.js';

/**
 * Improves the relaxation's selection by switching two OR gates at a time. A core has only choices of about the same reduced profit
 * for their size, and often of the same size, so it cannot use up the room that is left. Among all pairs there is most
 * often one that fits it exactly. Further tries open with one random switch, or with a pair that fills part of the room.
 * O(nodes + choices · log choices) a step.
 */
export function exchange(task: Task, searcher: Searcher): void {
  const { incumbent, meter, tuning } = searcher;
  const { subproblem } = task;
  const { circuit, capacity } = subproblem;
  const { breakSolution, valuation } = task.guide!;
  const random = new Random(task.round);
  const end = meter.work + (task.isCardinalityTight ? task.allowance * tuning.engine.exchangeShare : 0);
  const cheapSwitches = (walk: Walk): Node[] =>
    walk.switches(breakSolution.price, valuation.bound - walk.profit, tuning.engine.mostSwitches, random);
  for (let tries = 0; task.bound >= incumbent.target && (tries === 0 || meter.work < end); tries++) {
    if (task.round === 0 && tries >= tuning.engine.firstExchangeTries) return;
    const walk = new Walk(circuit, breakSolution.under.choices.slice(), meter);
    if (tries + task.round > 0) {
      const gates = cheapSwitches(walk);
      if (gates.length === 0) return;
      const opening = random.below(2)
        ? [gates[random.below(gates.length)]]
        : walk.bestPair(gates, random.fraction() * (capacity - walk.size));
      walk.switchAll(opening ?? []);
    }
    for (let step = 0; step < tuning.engine.exchangeSteps && task.bound >= incumbent.target; step++) {
      const pair = walk.bestPair(cheapSwitches(walk), capacity - walk.size);
      if (!pair) break;
      const profit = walk.profitAfter(pair);
      const choices = walk.choices.slice();
      for (const gate of pair) choices[gate] ^= 1;
      subproblem.offer(incumbent, profit, () => itemsChosen(circuit, choices));
      if (step + 1 < tuning.engine.exchangeSteps) walk.switchAll(pair);
    }
  }
}
