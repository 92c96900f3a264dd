import { EMPTY, type Circuit, type Node } from '../../../circuit/circuit.js';
import { floats } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { isDense, paretoList } from './dp/lists.js';
import { CompletionBounds } from './dp/completion-bounds.js';
import { fitsTables, TracedTables } from './dp/tables.js';
import { thread } from './dp/threading.js';
import { partsByRank } from './exact.js';
import type { Point } from '../../relaxations/passes.js';
import { Subproblem } from '../../problem/subproblem.js';

const BYTES_PER_POINT = 64;

export interface Curve {
  /** In rising size. */
  readonly points: Point[];
  /** The items of the points at these places. Asking for many at once is quicker. */
  readonly itemsAt: (places: readonly number[]) => number[][];
}

/**
 * All Pareto points up to the capacity, from one run of the dynamic program with no target. The parts
 * with the most choices go first, while the lists are still short.
 */
export function exactCurve(original: Circuit, fullCapacity: number, meter: Meter): Curve {
  const { circuit, capacity, sizeStep } = new Subproblem(original, fullCapacity);
  const rank = floats(circuit.nodeCount);
  for (let gate = circuit.leafCount; gate < circuit.nodeCount; gate++) {
    const [first, second] = [rank[circuit.left[gate]], rank[circuit.right[gate]]];
    rank[gate] = circuit.isOr[gate] ? Math.min(first, second) - 1 : first + second;
  }
  const network = thread(circuit, partsByRank(circuit, rank), [], capacity, meter);
  const completionBounds = new CompletionBounds(network, capacity, -Infinity, [], meter);
  const canChange = fitsTables(circuit);
  const curveOf = (points: Point[], leavesAt: (places: readonly number[]) => Node[][]): Curve => ({
    points: points.map(({ size, profit }) => ({ size: size * sizeStep, profit })),
    itemsAt: (places) =>
      leavesAt(places).map((leaves) => leaves.filter((leaf) => leaf !== EMPTY).map((leaf) => circuit.item[leaf])),
  });

  const entries = paretoList(network, completionBounds, (length, span) => canChange && isDense(length, span), meter);
  if (entries) return curveOf(entries, (places) => places.map((place) => entries[place].leaves()));
  const tables = new TracedTables(network, completionBounds, meter);
  const points: Point[] = [];
  tables.run((point) => {
    meter.hold(BYTES_PER_POINT);
    points.push(point);
  });
  return curveOf(points, (places) => tables.leavesOf(places.map((place) => points[place])));
}
