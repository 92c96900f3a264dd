import type { Clauses } from '../../../model/clauses.js';
import type { Limit } from '../../../model/model.js';

/** What is sent to the thread that runs HiGHS. It stops after so many simplex iterations, or once `stop`, which is shared, holds 1. */
export interface Order {
  readonly program: Program;
  readonly mostIterations: number;
  readonly stop: Int32Array;
}

export interface Program {
  readonly profit: Float64Array;
  readonly clauses: Clauses;
  readonly limits: Limit[];
  readonly start?: Uint8Array;
  readonly memoryBytes: number;
}

/** What HiGHS says. None of it is checked yet. */
export type Report =
  | { readonly kind: 'selection'; readonly values: Uint8Array }
  | { readonly kind: 'bound'; readonly bound: number }
  | { readonly kind: 'end'; readonly isReusable: boolean; readonly wantsMore: boolean };
