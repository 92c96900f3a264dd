import type { Lists } from '../graph/digraph.js';

/** A knapsack with clauses, as it is sent to the thread that runs HiGHS. */
export interface Model {
  readonly size: Float64Array;
  readonly profit: Float64Array;
  readonly capacity: number;
  readonly clauses: Lists;
  readonly start?: Uint8Array;
  readonly memoryBytes: number;
}

/** What HiGHS says. None of it is checked yet. */
export type Report =
  | { readonly kind: 'selection'; readonly values: Uint8Array }
  | { readonly kind: 'bound'; readonly bound: number }
  | { readonly kind: 'end'; readonly isReusable: boolean };
