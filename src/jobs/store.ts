import type { Job, JobKind, Progress } from '../generated/types.js';
import type { Upload } from '../input/upload.js';

/** The ids of a W3C `traceparent`, as the logs name them. */
export interface Trace {
  readonly traceId: string;
  readonly parentId: string;
}

export interface Submission {
  readonly id: string;
  readonly kind: JobKind;
  readonly trace?: Trace;
  /** A digest of the API key, or empty where there are none. */
  readonly owner: string;
  readonly upload: Upload;
  /** About the most that its result can take. */
  readonly resultBytes: number;
  /** Digests of the `Idempotency-Key` with its owner, and of the request. */
  readonly idempotency?: { readonly key: string; readonly fingerprint: string };
}

/** How a job stands. `result` and `error` are JSON, which the main thread never parses. */
export interface Standing {
  readonly state: Job['state'];
  readonly progress: Progress;
  readonly result?: string;
  readonly error?: string;
}

export interface StoredJob extends Standing, Pick<Job, 'kind' | 'createdAt' | 'startedAt' | 'endedAt'> {
  readonly id: string;
  readonly owner: string;
}

/** One run of a job. Once another has claimed the job, this one can change nothing. */
export interface Claim extends Pick<Submission, 'id' | 'kind' | 'trace' | 'upload'> {
  readonly run: string;
  readonly starts: number;
}

/** The job that stands for a submission: itself, or an earlier one with its idempotency key. */
export type Added = Pick<StoredJob, 'id' | 'createdAt'> & { readonly fingerprint?: string };

/** What a run is to do: go on, stop because it was cancelled, or stop because another has its job. */
export type Verdict = 'go on' | 'stop' | 'lost';

export function isFinal({ state }: Pick<Standing, 'state'>): boolean {
  return state !== 'queued' && state !== 'running';
}

/** Where jobs are kept and queued. Each method is atomic, and a job takes at most one result. */
export interface JobStore {
  /** Queues a job, unless one has the same idempotency key. */
  add(submission: Submission): Promise<Added>;
  read(id: string): Promise<StoredJob | undefined>;
  /** Marks the job as running, and counts the start. Undefined if it has ended. */
  claim(id: string): Promise<Claim | undefined>;
  report(claim: Claim, progress: Progress): Promise<Verdict>;
  /** The best answer so far, as JSON. It stands as the result of a job that ends with none. */
  keepBest(claim: Claim, best: string): Promise<void>;
  readBest(id: string): Promise<string | undefined>;
  /** Removes all that is stored of a job that has ended, its idempotency key too. */
  forget(id: string): Promise<void>;
  /** Cancels a queued job. A running one is asked to stop, or with `force` is cancelled without waiting for its worker. */
  cancel(id: string, force: boolean): Promise<void>;
  finish(claim: Claim, ending: Standing): Promise<void>;
  /** Gives up a running job, because this process is ending or has lost it. `best` stands if nobody takes the job up again. */
  release(claim: Claim, best: Standing): Promise<void>;
  /** Calls `run` for queued jobs, `concurrency` at a time. It resolves to whether the job has ended. */
  consume(concurrency: number, run: (id: string) => Promise<boolean>): void;
  /** Takes no more jobs, and resolves once the running ones have returned. */
  drain(): Promise<void>;
  close(): Promise<void>;
}
