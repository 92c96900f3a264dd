import { once } from 'node:events';
import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';

const CONNECT_TIMEOUT_MS = 1500;

/** For BullMQ's workers, which wait for Redis however long it is away. */
export const PATIENT: RedisOptions = { maxRetriesPerRequest: null };
/** For callers, who are told at once that Redis is away. */
export const IMPATIENT: RedisOptions = { maxRetriesPerRequest: 0, enableOfflineQueue: false, commandTimeout: 30_000 };

/** A connection that keeps reconnecting, and logs each outage once. The URL may hold a password, and is never logged. */
export function connect(url: string, options: RedisOptions, logger: Logger): Redis {
  const redis = new Redis(url, { ...options, connectTimeout: CONNECT_TIMEOUT_MS, retryStrategy: () => 250 });
  let isDown = false;
  redis.on('error', (error: Error) => {
    if (!isDown) logger.warn({ cause: error.message }, 'Redis is unavailable');
    isDown = true;
  });
  redis.on('ready', () => {
    if (isDown) logger.info('Redis is back');
    isDown = false;
  });
  return redis;
}

/** Resolves once the first try to connect has ended, either way. */
export async function firstTry(redis: Redis): Promise<void> {
  await once(redis, 'ready', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) }).catch(() => {});
}
