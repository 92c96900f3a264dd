import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer } from 'node:tls';
import t from 'tap';
import { cluster, NEEDS_REDIS } from '../support/cluster.js';
import { generate } from '../support/instances.js';
import { knapgraph, startService, until } from '../support/processes.js';
import { range } from '../support/random.js';
import { PLAN } from '../support/samples.js';

t.test('admission leaves room to run the jobs, and a Redis that others fill is noticed', NEEDS_REDIS, async (t) => {
  const { api, reach, startWorker, command } = await cluster(t);
  await command('CONFIG', 'SET', 'maxmemory', '12mb');
  const swelling = {
    ...generate({ shape: 'edgeless', count: 1500, values: 'uniform', fill: 0.95 }),
    options: { alternatives: 30 },
  };
  const ids = [];
  for (const request of [JSON.stringify(PLAN).padEnd(1e6), swelling, JSON.stringify(PLAN).padEnd(2e4), PLAN]) {
    let reply;
    while ((reply = await api.post('/v1/jobs', request)).status === 202) ids.push(reply.body.id);
    t.match(reply, { status: 503, body: { code: 'jobs-unavailable', detail: /no room/ } });
  }
  const first = await startWorker();
  for (const id of ids) await reach(id, ({ state }) => state === 'done');
  t.ok(ids.length > 10 && !first.stdout.includes('Redis is full'), `${ids.length} jobs drained`);

  await first.stop('SIGTERM');
  const { id } = (await api.post('/v1/jobs', PLAN)).body;
  await command('SETRANGE', 'foreign', 12e6, 'x');
  const worker = await startWorker();
  await until(async () => (await worker.metric('redis_full')) + (await api.metric('redis_full')) === 2);
  t.match(await worker.get('/health/ready'), { status: 503, body: { detail: /Redis is full/ } });
  t.has(await api.get('/health/ready'), { status: 200, body: { redis: 'full' } });
  await until(() => worker.stdout.includes('Redis is full'));
  await command('CONFIG', 'RESETSTAT');
  await sleep(1000);
  t.ok(/total_commands_processed:(\d+)/.exec(await command('INFO', 'stats'))[1] < 500, 'the worker does not spin');
  await command('DEL', 'foreign');
  await reach(id, ({ state }) => state === 'done');
  t.ok(await until(async () => (await worker.get('/health/ready')).status === 200));
});

t.test('the limit on waiting jobs is exact, however many come at once', NEEDS_REDIS, async (t) => {
  const env = { KNAPGRAPH_MAX_JOBS: 7, KNAPGRAPH_THREADS: 1, KNAPGRAPH_JOB_CONCURRENCY: 0 };
  const { redis, api } = await cluster(t, { env });
  const other = await startService({ ...env, KNAPGRAPH_REDIS_URL: redis.url });
  t.teardown(() => other.stop());
  const flood = async () =>
    (await Promise.all(range(60).map((index) => [api, other][index % 2].post('/v1/jobs', PLAN)))).filter(
      ({ status }) => status === 202,
    );
  const accepted = await flood();
  t.equal(accepted.length, 7);
  for (const { headers } of accepted.slice(0, 3)) await api.call('DELETE', headers.location);
  t.equal((await flood()).length, 3);
});

t.test('a database that Redis lacks stops start-up, and is never replaced by another', NEEDS_REDIS, async (t) => {
  const { redis, api, command } = await cluster(t, { isDown: true, urlOf: ({ url }) => `${url}/99` });
  await redis.start();
  const { code, stdout, stderr } = await knapgraph(['serve'], {
    env: { KNAPGRAPH_REDIS_URL: `${redis.url}/99`, PORT: 0 },
  });
  t.strictSame([code, /database/.test(stderr), /hunter2/.test(stdout + stderr)], [2, true, false]);
  for (let tries = 0; tries < 20; tries++, await sleep(30)) await api.post('/v1/jobs', PLAN);
  t.equal(await command('DBSIZE'), 0);
});

t.test('over TLS, the name of the server is sent', async (t) => {
  let name;
  const server = createServer({ SNICallback: (sent, done) => done(new Error((name = sent))) }).listen(0, 'localhost');
  await once(server, 'listening');
  const service = await startService({
    KNAPGRAPH_THREADS: 1,
    KNAPGRAPH_REDIS_URL: `rediss://localhost:${server.address().port}`,
  });
  t.teardown(() => service.stop().then(() => server.close()));
  t.equal(await until(() => name), 'localhost');
});
