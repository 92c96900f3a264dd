import type { Row } from '../program.js';

/** What is sent to the thread that runs HiGHS. It stops after so many simplex iterations, or once `stop`, which is shared, holds 1. */
export interface Order {
  readonly task: Task;
  readonly mostIterations: number;
  readonly stop: Int32Array;
}

export interface Task {
  readonly profit: Float64Array;
  readonly rows: Row[];
  readonly start?: Uint8Array;
  readonly memoryBytes: number;
}

/** What HiGHS says. None of it is checked yet. */
export type Report =
  | { readonly kind: 'selection'; readonly values: Uint8Array }
  | { readonly kind: 'bound'; readonly bound: number }
  | { readonly kind: 'end'; readonly isReusable: boolean; readonly wantsMore: boolean };
