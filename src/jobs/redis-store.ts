import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import type { JobKind, Progress } from '../generated/types.js';
import type { Upload } from '../input/upload.js';
import { asBuffer } from '../support/arrays.js';
import { KnapgraphError } from '../support/errors.js';
import { ALWAYS, Consumer, LOCK_MS, PREFIX, QUEUE } from './redis-queue.js';
import { scriptOf, type ScriptName } from './redis-scripts.js';
import {
  isFinal,
  type Added,
  type Claim,
  type JobStore,
  type Standing,
  type StoredJob,
  type Submission,
  type Trace,
  type Verdict,
} from './store.js';

/** The versions of the stored format. A worker that knows only the first would solve a job of any kind, and leaves the second alone. */
const [SOLVE_FORMAT, KIND_FORMAT] = ['1', '2'];
const UNCONFIRMED_LIFETIME_MS = 300_000;
const PATIENCE_MS = 1500;
/** A full Redis can start no job. So new ones may fill only this share of it, with the room for their results. */
const ADMITTED_SHARE = 0.8;
const LARGEST_RESERVE = 2 ** 28;

export interface RedisStoreOptions {
  readonly redisUrl: string;
  readonly maxJobs: number;
  readonly jobRetentionMs: number;
}

function keyOf(id: string): string {
  return `${PREFIX}:job:${id}`;
}

/** The defined fields, as the arguments of HSET. */
function flatten(fields: Record<string, string | Buffer | undefined>): (string | Buffer)[] {
  return Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [name, value]));
}

/** Each job is a hash of our own. BullMQ holds only its id, and hands that to one worker at a time. */
export class RedisStore implements JobStore {
  private queue?: Queue;
  private consumer?: Consumer;

  constructor(
    private readonly redis: Redis,
    private readonly options: RedisStoreOptions,
    private readonly logger: Logger,
  ) {}

  add({ id, owner, kind, trace, upload, resultBytes, idempotency }: Submission): Promise<Added> {
    const { body, format, parameters } = upload;
    const pointer = idempotency && `${PREFIX}:idempotency:${idempotency.key}`;
    return this.promptly(async () => {
      const queue = await this.openQueue();
      const fields = flatten({
        format: kind === 'solve' ? SOLVE_FORMAT : KIND_FORMAT,
        kind,
        trace: JSON.stringify(trace),
        owner,
        state: 'queued',
        progress: '{}',
        body: asBuffer(body),
        bodyFormat: format,
        parameters: JSON.stringify(parameters),
        idempotencyKey: pointer,
        fingerprint: idempotency?.fingerprint,
      });
      const reserve = Math.min(LARGEST_RESERVE, Math.max(0, resultBytes - body.length));
      const limits = [UNCONFIRMED_LIFETIME_MS, this.options.maxJobs, ADMITTED_SHARE, body.length, reserve];
      const jobId = (await this.call('create', id, id, pointer ?? '', ...limits, ...fields)) as string;
      if (jobId === 'too many') throw new KnapgraphError('overloaded', 'Too many jobs are waiting. Try again later.');
      if (jobId === 'too large') throw noRoom();
      // A repeat queues the job again, which BullMQ ignores, in case the first try broke off before this point.
      await queue.add(
        'solve',
        {},
        { jobId, attempts: ALWAYS, backoff: 200, removeOnComplete: true, removeOnFail: true, stackTraceLimit: 0 },
      );
      await this.call('confirm', jobId, jobId);
      const [fingerprint, createdAt] = await this.redis.hmget(keyOf(jobId), 'fingerprint', 'createdAt');
      return { id: jobId, fingerprint: fingerprint ?? undefined, createdAt: momentOf(createdAt) };
    }, body.length);
  }

  async read(id: string): Promise<StoredJob | undefined> {
    const [format, owner, state, progress, error, kind, ...times] = await this.promptly(() =>
      this.redis.hmget(
        keyOf(id),
        'format',
        'owner',
        'state',
        'progress',
        'error',
        'kind',
        'createdAt',
        'startedAt',
        'endedAt',
      ),
    );
    if (format === null) return undefined;
    checkFormat(format);
    const [createdAt, startedAt, endedAt] = times.map(momentOf);
    const job = {
      id,
      owner: owner!,
      kind: (kind ?? undefined) as JobKind | undefined,
      state: state as StoredJob['state'],
      createdAt,
      startedAt,
      endedAt,
      progress: JSON.parse(progress!) as Progress,
    };
    if (!isFinal(job)) return job;
    const [result, best] = await this.promptly(() => this.redis.hmget(keyOf(id), 'result', 'best'));
    return { ...job, result: result ?? best ?? undefined, error: error ?? undefined };
  }

  async claim(id: string): Promise<Claim | undefined> {
    const [version, kind, trace] = await this.redis.hmget(keyOf(id), 'format', 'kind', 'trace');
    checkFormat(version ?? SOLVE_FORMAT);
    const run = randomUUID();
    const starts = (await this.call('claim', id, this.options.jobRetentionMs, run)) as number;
    const [body, format, parameters] =
      starts > 0 ? await this.redis.hmgetBuffer(keyOf(id), 'body', 'bodyFormat', 'parameters') : [];
    if (!body) return undefined;
    const upload = {
      body: new Uint8Array(body),
      format: String(format),
      parameters: JSON.parse(String(parameters)) as unknown,
    };
    return {
      id,
      run,
      kind: (kind ?? 'solve') as JobKind,
      trace: trace ? (JSON.parse(trace) as Trace) : undefined,
      upload: upload as Upload,
      starts,
    };
  }

  async report({ id, run }: Claim, progress: Progress): Promise<Verdict> {
    return (await this.call('report', id, run, JSON.stringify(progress))) as Verdict;
  }

  async keepBest({ id, run }: Claim, best: string): Promise<void> {
    await this.call('keepBest', id, run, best);
  }

  async readBest(id: string): Promise<string | undefined> {
    return (await this.promptly(() => this.redis.hget(keyOf(id), 'best'))) ?? undefined;
  }

  async forget(id: string): Promise<void> {
    await this.promptly(() => this.call('forget', id));
  }

  async cancel(id: string, force: boolean): Promise<void> {
    await this.promptly(async () => {
      const wasQueued = await this.call('cancel', id, this.options.jobRetentionMs, String(force));
      if (wasQueued) await (await this.openQueue()).remove(id);
    });
  }

  async finish({ id, run }: Claim, { state, progress, result, error }: Standing): Promise<void> {
    await this.call(
      'finish',
      id,
      run,
      this.options.jobRetentionMs,
      state,
      ...flatten({ progress: JSON.stringify(progress), result, error }),
    );
  }

  async release({ id, run }: Claim, { progress, result }: Standing): Promise<void> {
    await this.call('release', id, run, ...flatten({ progress: JSON.stringify(progress), best: result }));
  }

  consume(concurrency: number, run: (id: string) => Promise<boolean>): void {
    this.consumer = new Consumer(this.options.redisUrl, concurrency, run, this.logger);
  }

  async drain(): Promise<void> {
    // With Redis away, BullMQ would wait for it. The locks then expire, which also returns the jobs.
    const closing = this.consumer?.close(this.redis.status !== 'ready');
    await this.promptly(async () => closing, 0, LOCK_MS).catch(() => {});
  }

  async close(): Promise<void> {
    this.consumer?.disconnectFromRedis();
    await this.queue?.close().catch(() => {});
  }

  /** BullMQ's first commands must meet a live Redis, or the queue stays broken. */
  private async openQueue(): Promise<Queue> {
    await this.redis.ping();
    this.queue ??= new Queue(QUEUE, {
      connection: this.redis,
      prefix: PREFIX,
      streams: { events: { maxLen: 100 } },
    }).on('error', () => {});
    try {
      await this.queue.waitUntilReady();
      return this.queue;
    } catch (error) {
      this.queue = undefined;
      throw error;
    }
  }

  private call(name: ScriptName, id: string, ...values: (string | number | Buffer)[]): Promise<unknown> {
    return this.redis.eval(scriptOf(name), 1, keyOf(id), ...values);
  }

  /** Turns a Redis that fails, or is silent for longer than `bytes` take to send, into a 503. */
  private async promptly<Value>(action: () => Promise<Value>, bytes = 0, patienceMs = PATIENCE_MS): Promise<Value> {
    let timer;
    const silence = new Promise<never>((_, reject) => (timer = setTimeout(reject, patienceMs + bytes / 20_000)));
    try {
      return await Promise.race([action(), silence]);
    } catch (error) {
      if (error instanceof KnapgraphError) throw error;
      throw new KnapgraphError(
        'jobs-unavailable',
        'Redis is unreachable or full. Try again shortly, or use /v1/solve.',
      );
    } finally {
      clearTimeout(timer);
    }
  }
}

function momentOf(milliseconds: string | null): string | undefined {
  return milliseconds ? new Date(Number(milliseconds)).toISOString() : undefined;
}

function noRoom(): KnapgraphError {
  return new KnapgraphError(
    'jobs-unavailable',
    'Redis has no room for this job and its result. Try again once jobs have ended or expired, use /v1/solve, or raise its maxmemory.',
  );
}

function checkFormat(format: string): void {
  if (format === SOLVE_FORMAT || format === KIND_FORMAT) return;
  throw new KnapgraphError(
    'jobs-unavailable',
    'A newer release stored this job. Try again once all replicas are upgraded.',
  );
}
