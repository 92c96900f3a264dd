import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import t from 'tap';
import { endless } from './support/instances.js';
import { assertSound } from './support/oracle.js';
import { findProgram, startRedis, startService, until } from './support/processes.js';
import { range } from './support/random.js';
import { PLAN, PLAN_ANSWER, PLAN_TABLE } from './support/samples.js';

const options = { skip: !findProgram('redis-server') && 'redis-server is not installed' };

async function cluster(t, { isDown = false, env } = {}) {
  const redis = await startRedis();
  if (isDown) await redis.stop();
  const started = [redis];
  t.teardown(() => Promise.all(started.map((one) => one.stop())));
  const start = async (command, more) => {
    started.push(
      await startService({ KNAPGRAPH_REDIS_URL: redis.url, KNAPGRAPH_THREADS: 1, ...env, ...more }, { command }),
    );
    return started.at(-1);
  };
  const api = await start('serve', { KNAPGRAPH_JOB_CONCURRENCY: 0 });
  const reach = (id, isThere, headers) =>
    until(async () => {
      const { body } = await api.get(`/v1/jobs/${id}`, headers);
      return isThere(body) && body;
    });
  return { redis, api, reach, startWorker: () => start('worker') };
}

t.test('no accepted job is lost when a worker is killed and Redis restarts', options, async (t) => {
  const { redis, api, reach, startWorker } = await cluster(t);
  const requests = [endless(3000), ...range(20).map(() => endless(60))];
  const ids = [];
  for (const request of requests) ids.push((await api.post('/v1/jobs', request)).body.id);
  const doomed = await startWorker();
  await reach(ids[0], ({ state }) => state === 'running');
  await doomed.stop('SIGKILL');
  await startWorker();
  await reach(ids[5], ({ state }) => state === 'done');
  await redis.stop();
  await redis.start();
  for (const [index, id] of ids.entries())
    assertSound(requests[index], (await reach(id, ({ state }) => state === 'done')).result);
  t.equal(new Set(ids).size, requests.length);
});

t.test('on SIGTERM a job goes back to the queue, with its best answer in reserve', options, async (t) => {
  const { api, reach, startWorker } = await cluster(t);
  const request = endless(3_000_000);
  const { id } = (await api.post('/v1/jobs', request)).body;
  for (const turn of [1, 2]) {
    const worker = await startWorker();
    await reach(id, ({ state, progress }) => state === 'running' && progress.profit > 0);
    t.equal(await worker.stop('SIGTERM'), 0, `worker ${turn} took the job, and left`);
    t.equal((await api.get(`/v1/jobs/${id}`)).body.state, 'queued');
  }
  assertSound(request, (await api.call('DELETE', `/v1/jobs/${id}`)).body.result);
});

t.test('with Redis away, jobs are refused, solves go on, and all recovers unaided', options, async (t) => {
  const { redis, api, reach, startWorker } = await cluster(t, { isDown: true });
  const worker = await startWorker();
  const outages = [
    ['from the start', () => {}, () => redis.start()],
    ['killed', () => redis.stop(), () => redis.start()],
    ['frozen', () => redis.signal('SIGSTOP'), () => redis.signal('SIGCONT')],
  ];
  for (const [name, begin, end] of outages) {
    await begin();
    t.has(
      await api.post('/v1/jobs', PLAN),
      { status: 503, headers: { 'retry-after': '1' }, body: { code: 'jobs-unavailable' } },
      name,
    );
    t.hasStrict((await api.post('/v1/solve', PLAN)).body, PLAN_ANSWER);
    await end();
    const id = await until(async () => (await api.post('/v1/jobs', PLAN)).body.id);
    t.hasStrict((await reach(id, ({ result }) => result)).result, PLAN_ANSWER);
  }
  await redis.stop();
  t.strictSame(await Promise.all([api.stop('SIGTERM'), worker.stop('SIGTERM')]), [0, 0], 'both can stop without Redis');
  t.notMatch(api.stdout + api.stderr + worker.stdout + worker.stderr, 'hunter2');
});

t.test('jobs stored in format 1 open whole, and those of a newer format are left alone', options, async (t) => {
  const { redis, api, reach, startWorker } = await cluster(t, { env: { KNAPGRAPH_API_KEYS: 'sample' } });
  const { jobs, commands } = JSON.parse(readFileSync(new URL('fixtures/redis-format-1.json', import.meta.url), 'utf8'));
  const client = new Redis(redis.url);
  for (const command of commands) await client.call(...command);
  await client.hset('knapgraph:job:later', 'format', '2');
  client.disconnect();

  const key = { 'x-api-key': 'sample' };
  for (const job of Object.values(jobs)) t.strictSame((await api.get(`/v1/jobs/${job.id}`, key)).body, job);
  const repeat = await api.post('/v1/jobs?constraint=all-neighbors&capacity=8', PLAN_TABLE, {
    ...key,
    'content-type': 'text/csv',
    'idempotency-key': 'table',
  });
  t.equal(repeat.body.id, jobs.queued.id);
  await startWorker();
  t.hasStrict((await reach(jobs.queued.id, ({ result }) => result, key)).result, PLAN_ANSWER);
  t.match(await api.get('/v1/jobs/later', key), { status: 503, body: { detail: /newer release/ } });
});
