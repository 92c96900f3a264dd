import type { Progress } from '../generated/types.js';
import type { Upload } from '../input/upload.js';
import { now } from '../support/clock.js';
import { KnapgraphError } from '../support/errors.js';
import {
  isFinal,
  type Added,
  type Claim,
  type JobStore,
  type Standing,
  type StoredJob,
  type Submission,
  type Verdict,
} from './store.js';

export interface MemoryStoreOptions {
  readonly maxJobs: number;
  readonly maxJobBytes: number;
  readonly jobRetentionMs: number;
}

interface Kept {
  job: StoredJob;
  upload?: Upload;
  best?: string;
  readonly idempotency: Submission['idempotency'];
  readonly trace: Submission['trace'];
  bytes: number;
  mustStop?: boolean;
}

/** Jobs in this process. When it is full, the longest finished make room; unfinished ones never do. */
export class MemoryStore implements JobStore {
  private readonly jobs = new Map<string, Kept>();
  private readonly byIdempotencyKey = new Map<string, Kept>();
  private readonly queued = new Set<string>();
  /** When each finished job expires, soonest first. */
  private readonly expiries = new Map<string, number>();
  private readonly running = new Set<Promise<unknown>>();
  private bytes = 0;
  private consumer?: { concurrency: number; run: (id: string) => Promise<boolean> };

  constructor(private readonly options: MemoryStoreOptions) {}

  async add({ id, owner, kind, trace, upload, idempotency }: Submission): Promise<Added> {
    this.forgetWhile((expiry) => expiry <= now());
    const earlier = idempotency && this.byIdempotencyKey.get(idempotency.key);
    if (earlier) return { id: earlier.job.id, fingerprint: earlier.idempotency?.fingerprint };
    const bytes = upload.body.length;
    const isFull = (): boolean =>
      this.jobs.size >= this.options.maxJobs || this.bytes + bytes > this.options.maxJobBytes;
    this.forgetWhile(isFull);
    if (isFull())
      throw new KnapgraphError('overloaded', 'Too many jobs are unfinished. Try again later, or cancel some.');

    const createdAt = new Date().toISOString();
    const kept: Kept = {
      job: { id, owner, kind, createdAt, state: 'queued', progress: {} },
      upload,
      idempotency,
      trace,
      bytes,
    };
    this.jobs.set(id, kept);
    this.bytes += bytes;
    if (idempotency) this.byIdempotencyKey.set(idempotency.key, kept);
    this.queued.add(id);
    setImmediate(() => this.dispatch());
    return { id, createdAt, fingerprint: idempotency?.fingerprint };
  }

  async read(id: string): Promise<StoredJob | undefined> {
    this.forgetWhile((expiry) => expiry <= now());
    return this.jobs.get(id)?.job;
  }

  async claim(id: string): Promise<Claim | undefined> {
    const kept = this.jobs.get(id);
    if (!kept?.upload) return undefined;
    kept.job = { ...kept.job, state: 'running', startedAt: new Date().toISOString() };
    return { id, run: id, kind: kept.job.kind!, trace: kept.trace, upload: kept.upload, starts: 1 };
  }

  async report({ id }: Claim, progress: Progress): Promise<Verdict> {
    const kept = this.jobs.get(id);
    if (!kept || isFinal(kept.job)) return 'stop';
    kept.job = { ...kept.job, progress };
    return kept.mustStop ? 'stop' : 'go on';
  }

  async keepBest({ id }: Claim, best: string): Promise<void> {
    const kept = this.jobs.get(id);
    if (kept && !isFinal(kept.job)) kept.best = best;
  }

  async readBest(id: string): Promise<string | undefined> {
    return this.jobs.get(id)?.best;
  }

  async forget(id: string): Promise<void> {
    this.remove(id);
  }

  async cancel(id: string, force: boolean): Promise<void> {
    const kept = this.jobs.get(id);
    if (!kept || isFinal(kept.job)) return;
    kept.mustStop = true;
    if (force || kept.job.state === 'queued')
      await this.finish({ id }, { state: 'cancelled', progress: kept.job.progress });
  }

  async finish({ id }: Pick<Claim, 'id'>, ending: Standing): Promise<void> {
    const kept = this.jobs.get(id);
    if (!kept) return;
    const { job, best } = kept;
    const [state, endedAt] = isFinal(job) ? [job.state, job.endedAt] : [ending.state, new Date().toISOString()];
    kept.job = { ...job, ...ending, state, endedAt, result: ending.result ?? job.result ?? best };
    kept.upload = kept.best = undefined;
    this.bytes -= kept.bytes;
    this.bytes += kept.bytes = kept.job.result?.length ?? 0;
    this.queued.delete(id);
    if (!this.expiries.has(id)) this.expiries.set(id, now() + this.options.jobRetentionMs);
  }

  release(claim: Claim, best: Standing): Promise<void> {
    return this.finish(claim, best);
  }

  consume(concurrency: number, run: (id: string) => Promise<boolean>): void {
    this.consumer = { concurrency, run };
    this.dispatch();
  }

  async drain(): Promise<void> {
    this.consumer = undefined;
    await Promise.all(this.running);
  }

  async close(): Promise<void> {
    this.forgetWhile(() => true);
  }

  private dispatch(): void {
    for (const id of this.queued) {
      if (!this.consumer || this.running.size >= this.consumer.concurrency) return;
      this.queued.delete(id);
      const running = this.consumer.run(id).finally(() => {
        this.running.delete(running);
        this.dispatch();
      });
      this.running.add(running);
    }
  }

  private forgetWhile(isDue: (expiry: number) => boolean): void {
    for (const [id, expiry] of this.expiries) {
      if (!isDue(expiry)) return;
      this.remove(id);
    }
  }

  private remove(id: string): void {
    const { bytes = 0, idempotency } = this.jobs.get(id) ?? {};
    this.bytes -= bytes;
    this.jobs.delete(id);
    this.expiries.delete(id);
    if (idempotency) this.byIdempotencyKey.delete(idempotency.key);
  }
}
