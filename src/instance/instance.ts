import type { Expression } from '../expression/expression.js';
import type { Constraint, Id, Order, Tolerance } from '../generated/types.js';
import type { Digraph } from '../graph/digraph.js';
import type { Scale } from './scale.js';

/**
 * What the solver sees: items 0 … n − 1 and whole numbers. The sizes, and the absolute profits, each add up to less
 * than 2⁵³, so that every sum over items is exact.
 */
export interface Knapsack<Graph = Digraph | Expression> {
  readonly constraint: Constraint;
  readonly capacity: number;
  readonly size: Float64Array;
  readonly profit: Float64Array;
  readonly graph: Graph;
  readonly include: readonly number[];
  readonly exclude: readonly number[];
}

/** A checked request: the knapsack, and what it takes to answer in the caller's terms. */
export interface Instance extends Knapsack {
  readonly ids: readonly Id[];
  /** Text for people, by item. Undefined if no item has any. */
  readonly labels: readonly string[] | undefined;
  /** The numbers as the caller gave them. A capacity that is left out is infinite. */
  readonly given: Pick<Knapsack, 'capacity' | 'size' | 'profit'>;
  readonly sizeScale: Scale;
  readonly profitScale: Scale;
  /** Undefined if nothing was rounded. */
  readonly tolerance: Tolerance | undefined;
  readonly order: Order;
  readonly timeLimitMs: number;
  readonly epsilon: number;
  readonly maxPoints: number;
  /** The selection of a verify request, and otherwise empty. */
  readonly selected: readonly number[];
}

export const OPERATIONS = ['solve', 'recognize', 'verify', 'frontier'] as const;
export type Operation = (typeof OPERATIONS)[number];

export interface Limits {
  readonly maxBodyBytes: number;
  readonly maxItems: number;
  readonly maxEdges: number;
  readonly maxTimeLimitMs: number;
  /** What one solve may hold. */
  readonly memoryBytes: number;
}

export const DEFAULT_TIME_LIMIT_MS = 10_000;

export const DEFAULT_LIMITS: Limits = {
  maxBodyBytes: 128 * 2 ** 20,
  maxItems: 1_000_000,
  maxEdges: 5_000_000,
  maxTimeLimitMs: Infinity,
  memoryBytes: 2 ** 30,
};
