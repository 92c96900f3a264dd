import type { Circuit } from '../circuit/circuit.js';
import { floats } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { isDense, paretoList } from './dp/lists.js';
import { Outlook } from './dp/outlook.js';
import { fitsTables, paretoTable } from './dp/tables.js';
import { thread } from './dp/threading.js';
import { partsByRank } from './exact.js';
import type { Point } from './passes.js';
import { Subproblem } from './subproblem.js';

/**
 * All Pareto points up to the capacity, in rising size, from one run of the dynamic program with no target. The parts
 * with the most choices go first, while the lists are still short.
 */
export function exactCurve(original: Circuit, fullCapacity: number, budget: Budget): Point[] {
  const { circuit, capacity, sizeStep } = new Subproblem(original, fullCapacity);
  const rank = floats(circuit.nodeCount);
  for (let gate = circuit.leafCount; gate < circuit.nodeCount; gate++) {
    const [first, second] = [rank[circuit.left[gate]], rank[circuit.right[gate]]];
    rank[gate] = circuit.isOr[gate] ? Math.min(first, second) - 1 : first + second;
  }
  const network = thread(circuit, partsByRank(circuit, rank), [], capacity, budget);
  const outlook = new Outlook(network, capacity, -Infinity, [], budget);
  const canChange = fitsTables(circuit);
  const points =
    paretoList(network, outlook, (length, span) => canChange && isDense(length, span), budget) ??
    paretoTable(network, outlook, budget);
  return points.map(({ size, profit }) => ({ size: size * sizeStep, profit }));
}
