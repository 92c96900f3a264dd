import { once } from 'node:events';
import { isIP } from 'node:net';
import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { withoutIds } from './logging.js';

const CONNECT_TIMEOUT_MS = 1500;
const BEAT_MS = 1000;
/** More than the 10 s for which BullMQ blocks a connection. */
const MOST_SILENT_BEATS = 14;

/** For BullMQ's workers, which wait for Redis however long it is away. */
export const PATIENT: RedisOptions = { maxRetriesPerRequest: null };
/** For callers, who are told at once that Redis is away. */
export const IMPATIENT: RedisOptions = { maxRetriesPerRequest: 0, enableOfflineQueue: false, commandTimeout: 30_000 };

function isAboutDatabase(error: unknown): boolean {
  return (error as { command?: { name: string } }).command?.name === 'select';
}

/**
 * A connection that is replaced when it goes silent, as behind a NAT or after a failover, and so are its duplicates.
 * ioredis's own `socketTimeout` would not notice on an idle one.
 */
class WatchedRedis extends Redis {
  private heard: { stream?: object; bytes?: number; silentBeats: number } = { silentBeats: 0 };

  constructor(...settings: [string, RedisOptions] | [RedisOptions]) {
    super(...(settings as [never]));
    setInterval(() => this.beat(), BEAT_MS).unref();
    // ioredis would go on in database 0.
    this.on('error', (error) => isAboutDatabase(error) && this.disconnect(true));
  }

  override duplicate<Override extends Partial<RedisOptions> | undefined = undefined>(override?: Override): never {
    return new WatchedRedis({ ...this.options, ...override }) as never;
  }

  private beat(): void {
    const { stream, status, heard } = this;
    if (status !== 'connect' && status !== 'ready') return;
    const isSilent = stream === heard.stream && stream.bytesRead === heard.bytes;
    this.heard = { stream, bytes: stream.bytesRead, silentBeats: isSilent ? heard.silentBeats + 1 : 0 };
    if (this.heard.silentBeats === 1 && status === 'ready') this.ping().catch(() => {});
    if (this.heard.silentBeats >= MOST_SILENT_BEATS) stream.destroy(new Error('The connection has gone silent'));
  }
}

/** A connection that keeps reconnecting, and logs each outage once. The URL may hold a password, and is never logged. */
export function connect(url: string, options: RedisOptions, logger: Logger): Redis {
  const { protocol, hostname, password } = new URL(url);
  const isNamed = protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, ''));
  const redis = new WatchedRedis(url, {
    ...options,
    ...(isNamed && { tls: { servername: hostname } }),
    connectTimeout: CONNECT_TIMEOUT_MS,
    retryStrategy: () => 250,
  });
  let isDown = false;
  redis.on('error', ({ message }: Error) => {
    const cause = password ? message.replaceAll(decodeURIComponent(password), '…') : message;
    if (!isDown) logger.warn({ cause: withoutIds(cause) }, 'Redis is unavailable');
    isDown = true;
  });
  redis.on('ready', () => {
    if (isDown) logger.info('Redis is back');
    isDown = false;
  });
  return redis;
}

/** Resolves once the first try to connect has ended, either way. Tells whether Redis refused the URL's database. */
export function lacksDatabase(redis: Redis): Promise<boolean> {
  return once(redis, 'ready', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) }).then(() => false, isAboutDatabase);
}
