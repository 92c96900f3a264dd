import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import t from 'tap';
import { RedisStore } from '../../dist/jobs/redis-store.js';
import { cluster, NEEDS_REDIS } from '../support/cluster.js';
import { endless } from '../support/instances.js';
import { until } from '../support/processes.js';
import { PLAN } from '../support/samples.js';

// These mostly wait.
t.jobs = 2;

/** Stands before a port. `silence` makes it forget the connections that it has, without closing them. */
async function startNat(t, port) {
  const links = new Set();
  const server = createServer((near) => {
    const link = { near, far: connect(port, '127.0.0.1') };
    links.add(link);
    near.pipe(link.far).pipe(near);
    for (const socket of [near, link.far]) socket.on('error', () => {});
    near.on('close', () => links.delete(link));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => void server.close());
  return {
    port: server.address().port,
    silence() {
      const silenced = [...links];
      for (const { near, far } of silenced) {
        near.unpipe().resume();
        far.unpipe().destroy();
      }
      return { count: silenced.length, areClosed: () => silenced.every((link) => !links.has(link)) };
    },
  };
}

t.test('every connection that goes silent is replaced, idle or blocking', NEEDS_REDIS, async (t) => {
  let nat;
  const urlOf = async ({ url, port }) => url.replace(port, (nat = await startNat(t, port)).port);
  const { api, reach, startWorker } = await cluster(t, { urlOf, env: { KNAPGRAPH_RATE_LIMIT: 1e6 } });
  await startWorker();
  await reach((await api.post('/v1/jobs', PLAN)).body.id, ({ result }) => result);
  const { count, areClosed } = nat.silence();
  t.equal(count, 5);
  await until(areClosed, 30_000);
  const id = await until(async () => (await api.post('/v1/jobs', PLAN)).body.id);
  t.has(await reach(id, ({ result }) => result), { state: 'done' });
});

t.test('after a long pause, one run keeps a job and the other stops', NEEDS_REDIS, async (t) => {
  const { redis, api, reach, startWorker, command } = await cluster(t);
  const first = await startWorker();
  const { id } = (await api.post('/v1/jobs', endless(3_000_000))).body;
  await reach(id, ({ progress }) => progress.profit);
  const second = await startWorker();
  const field = (name) => command('HGET', `knapgraph:job:${id}`, name);
  const run = await field('run');
  redis.signal('SIGSTOP');
  await sleep(11_000);
  redis.signal('SIGCONT');
  await until(async () => (await field('run')) !== run);
  await until(async () => (await first.metric('workers_busy')) === 0 && (await field('starts')) === '1');
  t.equal(await second.metric('workers_busy'), 1);
  t.has((await api.get(`/v1/jobs/${id}`)).body, { state: 'running', result: undefined });
  t.has((await api.call('DELETE', `/v1/jobs/${id}`)).body, { state: 'cancelled', result: { stoppedBy: 'cancel' } });
});

t.test('a run that has lost its claim can write nothing', NEEDS_REDIS, async (t) => {
  const { redis, api } = await cluster(t);
  const client = new Redis(redis.url);
  t.teardown(() => client.disconnect());
  const store = new RedisStore(client, { jobRetentionMs: 60_000 });
  const { id } = (await api.post('/v1/jobs', PLAN)).body;
  const [stale, fresh] = [await store.claim(id), await store.claim(id)];
  t.strictSame([await store.report(fresh, { profit: 2 }), await store.report(stale, { profit: 1 })], ['go on', 'lost']);
  const ending = { state: 'done', progress: { profit: 1 }, result: '{}' };
  await store.finish(stale, ending);
  await store.release(stale, ending);
  const { state, progress, result } = (await api.get(`/v1/jobs/${id}`)).body;
  t.strictSame([state, progress, result], ['running', { profit: 2 }, undefined]);
});
