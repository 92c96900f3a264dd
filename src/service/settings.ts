import { DEFAULT_LIMITS, type Limits } from '../instance/instance.js';
import { measureMachine, type Machine } from './machine.js';
import { Variables } from './variables.js';

const MEBIBYTE = 2 ** 20;
const LOG_LEVELS = ['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'];

export interface Settings {
  readonly host: string;
  readonly port: number;
  /** Where a proxy serves it, such as /planning. It is empty for the root. */
  readonly basePath: string;
  readonly workerPort: number | undefined;
  readonly logLevel: string;
  readonly threads: number;
  readonly warmUpMs: number;
  readonly requestLimits: Limits;
  readonly jobLimits: Limits;
  readonly maxQueuedRequests: number;
  readonly maxQueuedBytes: number;
  readonly transferTimeoutMs: number;
  readonly shutdownDelayMs: number;
  readonly apiKeys: string[];
  readonly corsOrigins: string[];
  readonly rateLimit: number;
  readonly rateWindowMs: number;
  readonly trustedProxies: number;
  readonly redisUrl: string | undefined;
  readonly jobConcurrency: number | undefined;
  readonly maxJobs: number;
  readonly maxJobBytes: number;
  readonly jobRetentionMs: number;
  /** Variables that look like settings and are none. They cannot be errors: Kubernetes sets some of its own. */
  readonly warnings: string[];
}

/** Reads and checks the settings. An empty variable counts as not set, except for the API keys. */
export function readSettings(environment: NodeJS.ProcessEnv, machine: Machine = measureMachine()): Settings {
  const variables = new Variables(environment);
  const threads =
    variables.whole('KNAPGRAPH_THREADS', 1, 256) ??
    Math.max(1, Math.min(machine.cores, 256, Math.floor(machine.memoryBytes / (768 * MEBIBYTE))));
  const limits = limitsFrom(variables, machine, threads);
  const { maxBodyBytes } = limits;
  const bytesForBodies = Math.max(maxBodyBytes, Math.min(512 * MEBIBYTE, Math.floor(machine.memoryBytes / 16)));
  const redisUrl = variables.redisUrl('KNAPGRAPH_REDIS_URL');
  return {
    host: variables.text('HOST') ?? '127.0.0.1',
    port: variables.whole('PORT', 0, 65_535) ?? 3000,
    basePath: variables.path('KNAPGRAPH_BASE_PATH'),
    workerPort: variables.whole('KNAPGRAPH_WORKER_PORT', 0, 65_535),
    logLevel: variables.oneOf('KNAPGRAPH_LOG_LEVEL', LOG_LEVELS) ?? 'info',
    threads,
    warmUpMs: variables.duration('KNAPGRAPH_WARM_UP_MS', 0) ?? 5000,
    requestLimits: { ...limits, maxTimeLimitMs: variables.duration('KNAPGRAPH_MAX_TIME_LIMIT_MS', 1) ?? 300_000 },
    jobLimits: { ...limits, maxTimeLimitMs: variables.duration('KNAPGRAPH_MAX_JOB_TIME_LIMIT_MS', 1) ?? 3_600_000 },
    maxQueuedRequests: variables.whole('KNAPGRAPH_MAX_QUEUED_REQUESTS', 0) ?? 256,
    maxQueuedBytes: variables.whole('KNAPGRAPH_MAX_QUEUED_BYTES', maxBodyBytes) ?? bytesForBodies,
    transferTimeoutMs: variables.duration('KNAPGRAPH_TRANSFER_TIMEOUT_MS', 1) ?? 60_000,
    shutdownDelayMs: variables.duration('KNAPGRAPH_SHUTDOWN_DELAY_MS', 0) ?? 500,
    apiKeys: variables.keys('KNAPGRAPH_API_KEYS'),
    corsOrigins: variables.origins('KNAPGRAPH_CORS_ORIGINS'),
    rateLimit: variables.whole('KNAPGRAPH_RATE_LIMIT', 0) ?? 0,
    rateWindowMs: variables.duration('KNAPGRAPH_RATE_WINDOW_MS', 1) ?? 60_000,
    trustedProxies: variables.whole('KNAPGRAPH_TRUSTED_PROXIES', 0) ?? 0,
    redisUrl,
    jobConcurrency: variables.whole('KNAPGRAPH_JOB_CONCURRENCY', redisUrl ? 0 : 1, threads),
    maxJobs: variables.whole('KNAPGRAPH_MAX_JOBS', 1) ?? 10_000,
    maxJobBytes: variables.whole('KNAPGRAPH_MAX_JOB_BYTES', maxBodyBytes) ?? bytesForBodies,
    jobRetentionMs: variables.duration('KNAPGRAPH_JOB_RETENTION_MS', 1) ?? 86_400_000,
    warnings: variables.strangers(),
  };
}

/** The limits of the command and the library, which solve one instance at a time and leave time to the caller. */
export function readLimits(environment: NodeJS.ProcessEnv): Limits {
  return limitsFrom(new Variables(environment), measureMachine(), 1);
}

function limitsFrom(variables: Variables, machine: Machine, threads: number): Limits {
  // The rest is for the runtime, the queue, and garbage that is not yet collected.
  const share = Math.floor(Math.max(64 * MEBIBYTE, (0.6 * (machine.memoryBytes - 384 * MEBIBYTE)) / threads));
  return {
    maxBodyBytes: variables.whole('KNAPGRAPH_MAX_BODY_BYTES', 1, 500 * MEBIBYTE) ?? DEFAULT_LIMITS.maxBodyBytes,
    maxItems: variables.whole('KNAPGRAPH_MAX_ITEMS', 1, 10_000_000) ?? DEFAULT_LIMITS.maxItems,
    maxEdges: variables.whole('KNAPGRAPH_MAX_EDGES', 1, 50_000_000) ?? DEFAULT_LIMITS.maxEdges,
    maxTimeLimitMs: DEFAULT_LIMITS.maxTimeLimitMs,
    memoryBytes:
      variables.whole('KNAPGRAPH_SOLVE_MEMORY_BYTES', MEBIBYTE) ?? Math.min(DEFAULT_LIMITS.memoryBytes, share),
  };
}
