import type { Expression } from '../expression/expression.js';
import type { Captions, Constraint, Id, Margin, Order, Tolerance } from '../generated/types.js';
import type { Digraph } from '../graph/digraph.js';
import type { Indexed } from '../support/indexed.js';
import type { Baseline } from './baseline.js';
import type { BudgetLimit } from './budgets.js';
import type { Goal } from './goals.js';
import type { Modes } from './modes.js';
import type { Scale } from './scale.js';
import type { Timeline } from './timeline.js';

/**
 * What the solver sees: items 0 … n − 1 and whole numbers. The sizes, and the absolute profits, each add up to less
 * than 2⁵³ with all their copies, so that every sum over items is exact.
 */
export interface Knapsack {
  readonly constraint: Constraint;
  readonly capacity: number;
  readonly size: Float64Array;
  readonly profit: Float64Array;
  readonly graph: Digraph | Expression;
  readonly include: readonly number[];
  readonly exclude: readonly number[];
}

/** Whether an arc says what must be there first. */
export function isNeed(constraint: Constraint): boolean {
  return constraint !== 'forcing' && constraint !== 'conflict';
}

/** If all of `when` are chosen, between `atLeast` and `atMost` of `of` must be. With a `lag`, that long before the one in `when` starts. */
export interface Rule {
  readonly name: string | undefined;
  readonly when: readonly number[];
  readonly of: readonly number[];
  readonly atLeast: number;
  readonly atMost: number;
  readonly lag?: number;
}

export interface Selection {
  readonly items: readonly number[];
  /** By item, where items have quantities: its copies, if it is among `items`. */
  readonly copies?: Float64Array;
  /** By item, where there are periods: its first period, if it is among `items`. */
  readonly placed?: Int32Array;
  /** The same for its mode, where the instance has `modes`. */
  readonly modes?: Int32Array;
}

/** A checked request: the knapsack, and what it takes to answer in the caller's terms. */
export interface Instance extends Knapsack {
  readonly ids: Indexed<Id>;
  /** Empty unless the constraint is `connected`. Then the graph is a digraph. */
  readonly roots: readonly number[];
  /** With these, sizes and uses are by stage, profits are by mode, and the graph is a digraph. */
  readonly modes: Modes | undefined;
  readonly rules: readonly Rule[];
  readonly budgets: readonly BudgetLimit[];
  /** Undefined if there are no periods. With them the graph is a digraph, and `profitScale` is that of the timeline's gains. */
  readonly timeline: Timeline | undefined;
  /** By item, if some item has a quantity: that, and the same but no more than could ever fit. */
  readonly quantity: Float64Array | undefined;
  readonly mostCopies: Float64Array | undefined;
  /** Text for people, by item. Undefined if no item has any. */
  readonly labels: Indexed<string> | undefined;
  /** The numbers as the caller gave them, by mode. A capacity that is left out is infinite. */
  readonly given: Pick<Knapsack, 'capacity' | 'size' | 'profit'>;
  /** If not, each size is 1. */
  readonly hasSizes: boolean;
  readonly sizeScale: Scale;
  readonly profitScale: Scale;
  /** Undefined if nothing was rounded. */
  readonly tolerance: Tolerance | undefined;
  readonly order: Order;
  readonly captions: Captions;
  readonly timeLimitMs: number;
  readonly workLimit: number | undefined;
  readonly epsilon: number;
  readonly maxPoints: number;
  readonly wantsStatistics: boolean;
  /** How many next best selections are wanted. */
  readonly alternatives: number;
  /** Undefined unless the request names some. */
  readonly goals: readonly Goal[] | undefined;
  readonly baseline: Baseline | undefined;
  /** Of an explain request: its margins, and the instance with one of its limits eased, unless that plainly has no plan. */
  readonly margins: readonly Margin[] | undefined;
  readonly eased?: (margin: Margin) => Instance | undefined;
  /** The items of an explain request. */
  readonly about: readonly number[] | undefined;
  /** The selection of a verify request, and otherwise empty. */
  readonly selected: Selection;
}

export const OPERATIONS = ['solve', 'recognize', 'verify', 'frontier', 'explain', 'read', 'export'] as const;
export type Operation = (typeof OPERATIONS)[number];

/** Whether an operation takes a time budget, and can be stopped. */
export function isTimed(operation: string): boolean {
  return operation === 'solve' || operation === 'frontier' || operation === 'explain';
}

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
