import { setTimeout as sleep } from 'node:timers/promises';
import { Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { withoutIds } from './logging.js';
import { connect, PATIENT } from './redis.js';

export const QUEUE = 'jobs';
export const PREFIX = 'knapgraph';
/** A dead worker's job is taken up again after about this long. */
export const LOCK_MS = 10_000;
/** BullMQ is never to give up on a job: the runner counts its starts, and ends it in a way that callers can read. */
export const ALWAYS = 1_000_000;
const RETRY_MS = 500;

/** Hands the ids of queued jobs to `run`, which resolves to whether the job has ended. */
export class Consumer extends Worker {
  private readonly redis: Redis;

  constructor(url: string, concurrency: number, run: (id: string) => Promise<boolean>, logger: Logger) {
    const connection = connect(url, PATIENT, logger);
    const process = async ({ id }: Job): Promise<void> => {
      if (!(await run(id!))) throw new Error('The job goes back to the queue');
    };
    const timing = {
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 4,
      maxStalledCount: ALWAYS,
      runRetryDelay: RETRY_MS,
    };
    super(QUEUE, process, { connection, prefix: PREFIX, concurrency, ...timing });
    this.redis = connection;
    this.on('error', ({ message }) => logger.debug({ cause: withoutIds(message) }, 'The job queue reported an error'));
  }

  disconnectFromRedis(): void {
    this.redis.disconnect();
  }

  /** BullMQ would ask a Redis that refuses again at once, and for ever. */
  protected override async moveToActive(token: string, name?: string): Promise<Job> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(RETRY_MS);
      throw error;
    }
  }
}
