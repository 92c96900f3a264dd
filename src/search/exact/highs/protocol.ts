import type { Clauses } from '../../../model/clauses.js';
import type { Limit } from '../../../model/model.js';

/** What is sent to the thread that runs HiGHS. */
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
  | { readonly kind: 'end'; readonly isReusable: boolean };
