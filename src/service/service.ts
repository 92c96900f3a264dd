import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { Jobs } from '../jobs/jobs.js';
import { MemoryStore } from '../jobs/memory-store.js';
import { JobRunner } from '../jobs/runner.js';
import type { JobStore } from '../jobs/store.js';
import { Pool } from '../pool/pool.js';
import { Metrics } from './metrics.js';
import type { Settings } from './settings.js';

/** `api` answers requests and runs jobs. `worker` only runs jobs. */
export type Role = 'api' | 'worker';

/** The parts of a running process, behind its HTTP front. */
export class Service {
  isDraining = false;
  /** Whether the jobs that ran here have been given back. */
  isDrained = false;
  readonly jobs: Jobs;
  readonly metrics: Metrics;
  private readonly runner: JobRunner;

  private constructor(
    readonly settings: Settings,
    readonly logger: Logger,
    readonly pool: Pool,
    private readonly store: JobStore,
    readonly redis: Redis | undefined,
  ) {
    this.jobs = new Jobs(store);
    this.metrics = new Metrics(pool);
    this.runner = new JobRunner(store, pool, settings.jobLimits, logger);
  }

  static async start(settings: Settings, logger: Logger): Promise<Service> {
    const [pool, { store, redis }] = await Promise.all([
      Pool.start({ ...settings, memoryBytes: settings.requestLimits.memoryBytes }),
      openStore(settings, logger),
    ]);
    return new Service(settings, logger, pool, store, redis);
  }

  /** An API keeps one thread clear of jobs, if it has two. */
  takeJobs(role: Role): void {
    const { jobConcurrency, threads } = this.settings;
    this.runner.start(jobConcurrency ?? (role === 'worker' ? threads : Math.max(1, threads - 1)));
  }

  /** Fails readiness, has running solves answer with their best so far, and gives jobs back. */
  async drain(): Promise<void> {
    this.isDraining = true;
    const jobsReturned = this.runner.stop();
    this.pool.stopAll();
    await jobsReturned;
    this.isDrained = true;
  }

  async close(): Promise<void> {
    await this.store.close();
    this.redis?.disconnect();
    await this.pool.close();
  }
}

async function openStore(settings: Settings, logger: Logger): Promise<{ store: JobStore; redis?: Redis }> {
  const { redisUrl } = settings;
  if (!redisUrl) return { store: new MemoryStore(settings) };
  const [{ connect, firstTry, IMPATIENT }, { RedisStore }] = await Promise.all([
    import('../jobs/redis.js'),
    import('../jobs/redis-store.js'),
  ]);
  const redis = connect(redisUrl, IMPATIENT, logger);
  await firstTry(redis);
  return { store: new RedisStore(redis, { ...settings, redisUrl }, logger), redis };
}
