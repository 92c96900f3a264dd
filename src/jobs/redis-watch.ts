import type { Redis } from 'ioredis';
import type { Logger } from 'pino';

const INTERVAL_MS = 1000;

export type RedisState = 'ok' | 'full' | 'away';

/** Keeps asking whether Redis takes writes, by one that changes nothing. */
export class RedisWatch {
  private isFull = false;
  private readonly timer = setInterval(() => void this.probe(), INTERVAL_MS).unref();

  constructor(
    private readonly redis: Redis,
    private readonly logger: Logger,
  ) {
    void this.probe();
  }

  get state(): RedisState {
    return this.redis.status !== 'ready' ? 'away' : this.isFull ? 'full' : 'ok';
  }

  close(): void {
    clearInterval(this.timer);
  }

  private async probe(): Promise<void> {
    const isFull = await this.redis.set('knapgraph:probe', '', 'XX').then(
      () => false,
      ({ message }: Error) => message.startsWith('OOM') || this.isFull,
    );
    if (isFull && !this.isFull)
      this.logger.error('Redis is full, so no job can start. Raise its maxmemory, or delete keys.');
    if (!isFull && this.isFull) this.logger.info('Redis has room again');
    this.isFull = isFull;
  }
}
