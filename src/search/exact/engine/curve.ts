import type { Circuit } from '../../../circuit/circuit.js';
import { floats } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { isDense, paretoList } from './dp/lists.js';
import { CompletionBounds } from './dp/completion-bounds.js';
import { fitsTables, paretoTable } from './dp/tables.js';
import { thread } from './dp/threading.js';
import { partsByRank } from './exact.js';
import type { Point } from '../../relaxations/passes.js';
import { Subproblem } from '../../problem/subproblem.js';

/**
 * All Pareto points up to the capacity, in rising size, from one run of the dynamic program with no target. The parts
 * with the most choices go first, while the lists are still short.
 */
export function exactCurve(original: Circuit, fullCapacity: number, meter: Meter): Point[] {
  const { circuit, capacity, sizeStep } = new Subproblem(original, fullCapacity);
  const rank = floats(circuit.nodeCount);
  for (let gate = circuit.leafCount; gate < circuit.nodeCount; gate++) {
    const [first, second] = [rank[circuit.left[gate]], rank[circuit.right[gate]]];
    rank[gate] = circuit.isOr[gate] ? Math.min(first, second) - 1 : first + second;
  }
  const network = thread(circuit, partsByRank(circuit, rank), [], capacity, meter);
  const completionBounds = new CompletionBounds(network, capacity, -Infinity, [], meter);
  const canChange = fitsTables(circuit);
  const points =
    paretoList(network, completionBounds, (length, span) => canChange && isDense(length, span), meter) ??
    paretoTable(network, completionBounds, meter);
  return points.map(({ size, profit }) => ({ size: size * sizeStep, profit }));
}
