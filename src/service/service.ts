import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { Jobs } from '../jobs/jobs.js';
import { MemoryStore } from '../jobs/memory-store.js';
import { RedisWatch } from '../jobs/redis-watch.js';
import { JobRunner } from '../jobs/runner.js';
import type { JobStore } from '../jobs/store.js';
import { Pool } from '../pool/pool.js';
import { Metrics } from './metrics.js';
import type { Settings } from './settings.js';
import { SettingError } from './variables.js';

/** `api` answers requests and runs jobs. `worker` only runs jobs. */
export type Role = 'api' | 'worker';

/** The parts of a running process, behind its HTTP front. */
export class Service {
  /** From the signal on, readiness fails. Work is still served until the service drains. */
  isLeaving = false;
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
    readonly redisWatch: RedisWatch | undefined,
  ) {
    this.jobs = new Jobs(store);
    this.metrics = new Metrics(pool, redisWatch);
    this.runner = new JobRunner(store, pool, settings.jobLimits, logger);
  }

  static async start(settings: Settings, logger: Logger): Promise<Service> {
    const { store, redis } = await openStore(settings, logger);
    const watch = redis && new RedisWatch(redis, logger);
    const pool = await Pool.start({ ...settings, memoryBytes: settings.requestLimits.memoryBytes });
    return new Service(settings, logger, pool, store, redis, watch);
  }

  /** An API keeps one thread clear of jobs, if it has two. */
  takeJobs(role: Role): void {
    const { jobConcurrency, threads } = this.settings;
    this.runner.start(jobConcurrency ?? (role === 'worker' ? threads : Math.max(1, threads - 1)));
  }

  /** Takes no more work, has running solves answer with their best so far, and gives jobs back. */
  async drain(): Promise<void> {
    this.isDraining = true;
    const jobsReturned = this.runner.stop();
    this.pool.stopAll();
    await jobsReturned;
    this.isDrained = true;
  }

  async close(): Promise<void> {
    this.redisWatch?.close();
    await this.store.close();
    this.redis?.disconnect();
    await this.pool.close();
  }
}

async function openStore(settings: Settings, logger: Logger): Promise<{ store: JobStore; redis?: Redis }> {
  const { redisUrl } = settings;
  if (!redisUrl) return { store: new MemoryStore(settings) };
  const [{ connect, lacksDatabase, IMPATIENT }, { RedisStore }] = await Promise.all([
    import('../jobs/redis.js'),
    import('../jobs/redis-store.js'),
  ]);
  const redis = connect(redisUrl, IMPATIENT, logger);
  if (await lacksDatabase(redis)) {
    redis.disconnect();
    throw new SettingError(
      'Redis does not have the database that KNAPGRAPH_REDIS_URL ends in. Most have those from /0 to /15.',
    );
  }
  return { store: new RedisStore(redis, { ...settings, redisUrl }, logger), redis };
}
