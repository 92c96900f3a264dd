import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { cluster, NEEDS_REDIS } from '../support/cluster.js';
import { endless } from '../support/instances.js';
import { assertSound } from '../support/oracle.js';
import { until } from '../support/processes.js';
import { range } from '../support/random.js';
import { PLAN, PLAN_ANSWER, PLAN_TABLE } from '../support/samples.js';
import { WORKBOOK_TYPE } from '../support/tables.js';

t.test('no accepted job of any kind is lost when a worker is killed and Redis restarts', NEEDS_REDIS, async (t) => {
  const { redis, api, reach, startWorker } = await cluster(t, { env: { KNAPGRAPH_LOG_LEVEL: 'trace' } });
  const hard = endless(4000);
  const withBudget = {
    ...hard,
    items: hard.items.map((item) => ({ ...item, uses: { staff: 1 } })),
    budgets: { staff: { atMost: 100 } },
  };
  const requests = [
    hard,
    { ...hard, rules: [{ of: [0, 1], atMost: 1 }] },
    withBudget,
    ...range(20).map(() => endless(60)),
  ];
  const rows = [['id', 'size', 'profit'], ...hard.items.map(Object.values)];
  const workbook = await writeXlsx({ sheets: [{ name: 'Plan', rows }] });
  const query = `capacity=${hard.capacity}&timeLimitMs=4000`;
  const ids = [(await api.post(`/v1/jobs?${query}`, workbook, { 'content-type': WORKBOOK_TYPE })).body.id];
  for (const request of requests.slice(1)) ids.push((await api.post('/v1/jobs', request)).body.id);
  const doomed = await startWorker({ KNAPGRAPH_THREADS: 3 });
  for (const id of ids.slice(0, 3)) await reach(id, ({ state }) => state === 'running');
  await doomed.stop('SIGKILL');
  const survivor = await startWorker({ KNAPGRAPH_THREADS: 3 });
  await reach(ids[5], ({ state }) => state === 'done');
  await redis.stop();
  await redis.start();
  for (const [index, id] of ids.entries()) {
    const { result } = await reach(id, ({ state }) => state === 'done');
    assertSound(requests[index], { ...result, selected: result.selected.map(Number) });
  }
  await survivor.stop('SIGTERM');
  t.match(survivor.stdout, createHash('sha256').update(ids[5]).digest('hex').slice(0, 12), 'the log tags a job');
  t.notMatch(api.stdout + doomed.stdout + survivor.stdout, new RegExp(ids.join('|')), 'but holds no id');
});

t.test('on SIGTERM a job goes back to the queue, with its best answer in reserve', NEEDS_REDIS, async (t) => {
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

t.test('with Redis away, jobs are refused, solves go on, and all recovers unaided', NEEDS_REDIS, async (t) => {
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

t.test('jobs stored in format 1 open whole, and those of a newer format are left alone', NEEDS_REDIS, async (t) => {
  const { api, reach, startWorker, command } = await cluster(t, { env: { KNAPGRAPH_API_KEYS: 'sample' } });
  const { jobs, commands } = JSON.parse(
    readFileSync(new URL('../fixtures/redis-format-1.json', import.meta.url), 'utf8'),
  );
  for (const words of commands) await command(...words);
  await command('HSET', 'knapgraph:job:later', 'format', '3');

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
