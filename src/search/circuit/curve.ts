import { EMPTY, type Circuit, type Node } from '../../circuit/circuit.js';
import { floats } from '../../support/arrays.js';
import type { Means } from '../context.js';
import { isDense, paretoList } from './dp/lists.js';
import { CompletionBounds } from './dp/completion-bounds.js';
import { fitsTables, TracedTables } from './dp/tables.js';
import { thread } from './dp/threading.js';
import { partsByRank } from './exact.js';
import type { Point } from './passes.js';
import { Subproblem } from './subproblem.js';

const BYTES_PER_POINT = 64;
/** Of the free memory. The points need the rest. */
const TRACEBACK_SHARE = 1 / 4;

export interface Curve {
  /** In rising size. */
  readonly points: Point[];
  /** Gives `visit` the items of each point at these places, in their order. */
  readonly trace: (places: readonly number[], visit: (items: number[], place: number) => void) => void;
}

/**
 * All Pareto points up to the capacity, from one run of the dynamic program with no target. The parts
 * with the most choices go first, while the lists are still short.
 */
export function exactCurve(original: Circuit, fullCapacity: number, means: Means): Curve {
  const { meter, tuning } = means;
  const { circuit, capacity, sizeStep } = new Subproblem(original, fullCapacity);
  const rank = floats(circuit.nodeCount);
  for (let gate = circuit.leafCount; gate < circuit.nodeCount; gate++) {
    const [first, second] = [rank[circuit.left[gate]], rank[circuit.right[gate]]];
    rank[gate] = circuit.isOr[gate] ? Math.min(first, second) - 1 : first + second;
  }
  const trellis = thread(circuit, partsByRank(circuit, rank), [], capacity, means);
  const completionBounds = new CompletionBounds(trellis, capacity, -Infinity, [], meter);
  const canChange = fitsTables(circuit);
  const restored = (points: Point[]): Point[] => points.map(({ size, profit }) => ({ size: size * sizeStep, profit }));
  const itemsOf = (leaves: Node[]): number[] =>
    leaves.filter((leaf) => leaf !== EMPTY).map((leaf) => circuit.item[leaf]);

  const entries = paretoList(
    trellis,
    completionBounds,
    (length, span) => canChange && isDense(length, span, tuning),
    meter,
  );
  if (entries)
    return {
      points: restored(entries),
      trace: (places, visit) => places.forEach((place) => visit(itemsOf(entries[place].leaves()), place)),
    };
  const tables = new TracedTables(trellis, completionBounds, meter, TRACEBACK_SHARE);
  const points: Point[] = [];
  tables.run((point) => {
    meter.hold(BYTES_PER_POINT);
    points.push(point);
  });
  return {
    points: restored(points),
    trace(places, visit) {
      let index = 0;
      for (const leaves of tables.leavesOf(places.map((place) => points[place])))
        visit(itemsOf(leaves), places[index++]);
    },
  };
}
