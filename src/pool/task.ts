import type { Id, JobKind, Problem, SolveAnswer } from '../generated/types.js';
import type { Upload } from '../input/upload.js';
import type { Gauge } from '../instance/gauges.js';
import type { Limits, Operation } from '../instance/instance.js';
import type { PictureFormat } from '../render/encode.js';

/** A body up to this size is read in a few milliseconds. */
export const SMALL_BODY_BYTES = 1 << 18;

/** A form of the answer other than JSON. An export is always an LP file. */
export type Output = PictureFormat | 'csv' | 'xlsx' | 'lp';

/** The forms that an operation can answer in, beside JSON. CSV has no room for flips. */
export const FORMS: Partial<Record<Task['operation'], Output[]>> = {
  solve: ['png', 'svg', 'csv', 'xlsx'],
  explain: ['png', 'svg', 'xlsx'],
  frontier: ['png', 'svg'],
  recognize: ['png', 'svg'],
};

/** What a thread is asked to do. `check` reads the request of a job, and stops there. */
export interface Task {
  readonly operation: Operation | 'check';
  readonly upload: Upload;
  readonly limits: Limits;
  readonly output?: Output;
  /** What `check` reads it for. */
  readonly kind?: JobKind;
  /** For a job: the thread posts its best answers under this key as it goes. */
  readonly bestKey?: string;
  /** For the command, which names items that are not selected too. */
  readonly wantsLabels?: boolean;
  /** When the time budget began, by `now()`. If left out, it begins when a thread takes the task. */
  readonly startedAt?: number;
}

/** The few fields of an answer that are needed without parsing it. */
export type Summary = Partial<Pick<SolveAnswer, 'status' | 'stoppedBy' | 'structure' | 'profit' | 'bound'>> & {
  /** The plan's goals, with the signs that make more better. */
  readonly rank?: number[];
};

export interface Result {
  /** The answer as JSON. */
  readonly json: string;
  /** The answer in the task's `output` format. */
  readonly document?: Uint8Array;
  /** Beside a table, which has no room for them. */
  readonly warnings?: string[];
  readonly gauges: Gauge[];
  /** The same by period, where labels are wanted. */
  readonly periodGauges?: Gauge[][];
  /** By id, where the task asks for them. */
  readonly labels?: Map<Id, string>;
  /** The request's goals in words, where labels are wanted. */
  readonly goals?: string[];
  readonly summary: Summary;
  /** From `check`: about the most that the answer can take. */
  readonly resultBytes?: number;
  /** Whether a time slice ended the work before its own budget did. */
  readonly isUnfinished?: boolean;
}

export interface Best {
  readonly key: string;
  readonly json: string;
}

export interface Order {
  readonly task: Task;
  readonly sliceMs?: number;
  /** What another thread has used of the time budget. That included reading, so reading again does not count. */
  readonly spentMs?: number;
}

/** Errors travel as values, so that they keep their class, and are not taken for the thread's death. */
export type Reply = (Result | { readonly problem: Problem } | { readonly failure: unknown }) & {
  /** Whether the thread has much garbage to collect. */
  readonly isUntidy?: boolean;
};

/** A run that is stopped soon after it began can have less than the slice before it had. */
export function betterOf(result: Result, slice: Result | undefined): Result {
  const { stoppedBy, rank = [-Infinity] } = result.summary;
  if (slice?.summary.status === 'infeasible' && result.summary.status === 'unknown') return slice;
  const lead = slice?.summary.rank?.map((own, place) => own - rank[place]).find((own) => own !== 0) ?? 0;
  return !['epsilon', 'proof', 'work'].includes(stoppedBy!) && lead > 0 ? stoppedAs(stoppedBy, slice!) : result;
}

/** A slice's answer, told as ended by what ended the whole task. */
export function stoppedAs(stoppedBy: Summary['stoppedBy'], slice: Result): Result {
  const json = slice.json.replaceAll('toppedBy":"time"', `toppedBy":"${stoppedBy}"`);
  return { ...slice, json, summary: { ...slice.summary, ...(slice.summary.stoppedBy === 'time' && { stoppedBy }) } };
}
