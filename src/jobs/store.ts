import type { Job, Progress } from '../generated/types.js';
import type { Upload } from '../input/upload.js';

export interface Submission {
  readonly id: string;
  /** A digest of the API key, or empty where there are none. */
  readonly owner: string;
  readonly upload: Upload;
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

export interface StoredJob extends Standing {
  readonly id: string;
  readonly owner: string;
}

export function isFinal({ state }: Pick<Standing, 'state'>): boolean {
  return state !== 'queued' && state !== 'running';
}

/** Where jobs are kept and queued. Each method is atomic, and a job takes at most one result. */
export interface JobStore {
  /** Queues a job, unless one has the same idempotency key. Returns the id and the fingerprint of whichever stands. */
  add(submission: Submission): Promise<{ id: string; fingerprint?: string }>;
  read(id: string): Promise<StoredJob | undefined>;
  /** Marks the job as running, and counts the start. Undefined if it has ended. */
  claim(id: string): Promise<{ upload: Upload; starts: number } | undefined>;
  /** Records progress, and tells whether the job is to go on. */
  report(id: string, progress: Progress): Promise<boolean>;
  /** Cancels a queued job. A running one is asked to stop, or with `force` is cancelled without waiting for its worker. */
  cancel(id: string, force: boolean): Promise<void>;
  finish(id: string, ending: Standing): Promise<void>;
  /** Gives up a running job, because this process is ending. `best` stands if nobody takes the job up again. */
  release(id: string, best: Standing): Promise<void>;
  /** Calls `run` for queued jobs, `concurrency` at a time. It resolves to whether the job has ended. */
  consume(concurrency: number, run: (id: string) => Promise<boolean>): void;
  /** Takes no more jobs, and resolves once the running ones have returned. */
  drain(): Promise<void>;
  close(): Promise<void>;
}
