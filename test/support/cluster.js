import { Redis } from 'ioredis';
import { findProgram, startRedis, startService, until } from './processes.js';

export const NEEDS_REDIS = { skip: !findProgram('redis-server') && 'redis-server is not installed' };

/** A Redis and an API that runs no jobs, which last as long as the test. `urlOf` can put something between them. */
export async function cluster(t, { isDown = false, env, urlOf = (redis) => redis.url } = {}) {
  const redis = await startRedis();
  if (isDown) await redis.stop();
  const started = [redis];
  t.teardown(() => Promise.all(started.map((one) => one.stop())));
  const url = await urlOf(redis);
  const start = async (command, more) => {
    const service = await startService(
      { KNAPGRAPH_REDIS_URL: url, KNAPGRAPH_THREADS: 1, ...env, ...more },
      { command },
    );
    started.push(service);
    return service;
  };
  const api = await start('serve', { KNAPGRAPH_JOB_CONCURRENCY: 0 });
  return {
    redis,
    api,
    startWorker: (more) => start('worker', { KNAPGRAPH_WORKER_PORT: 0, ...more }),
    reach: (id, isThere, headers) =>
      until(async () => {
        const { body } = await api.get(`/v1/jobs/${id}`, headers);
        return isThere(body) && body;
      }),
    async command(...words) {
      const client = new Redis(redis.url);
      return client.call(...words).finally(() => client.disconnect());
    },
  };
}
