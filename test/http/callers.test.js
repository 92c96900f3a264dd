// What a calling service relies on: compression, nulls, lists of faults, tracing, and jobs of every kind.
import { gzipSync } from 'node:zlib';
import { Redis } from 'ioredis';
import t from 'tap';
import { endless } from '../support/instances.js';
import { findProgram, startRedis, startService, until } from '../support/processes.js';
import { range } from '../support/random.js';

const PLAN = { capacity: 3, items: range(3).map((id) => ({ id, size: 1 + id, profit: 2 + 2 * id - (id % 2) })) };
const GZIP = { 'content-encoding': 'gzip' };
const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';

const service = await startService({ KNAPGRAPH_MAX_BODY_BYTES: 1 << 21 });
t.teardown(() => service.stop());

t.test('a body may be compressed, and the limit holds for what it unpacks to', async (t) => {
  const packed = gzipSync(JSON.stringify(PLAN));
  t.has((await service.post('/v1/solve', packed, GZIP)).body, { profit: 6 });
  const swelling = Buffer.concat(range(400).map(() => gzipSync(Buffer.alloc(1 << 20, ' '))));
  t.match((await service.post('/v1/solve', swelling, GZIP)).body, { status: 413, detail: /2097152/ });
  for (const broken of [packed.subarray(0, -9), Buffer.from('{}')])
    t.match((await service.post('/v1/solve', broken, GZIP)).body, { status: 400, detail: /no whole gzip stream/ });
});

t.test('a large answer is compressed for a caller who accepts that', async (t) => {
  const large = { capacity: 9000, items: range(9000).map((id) => ({ id })) };
  const encodingOf = async (request, accepted) =>
    (await service.post('/v1/solve', request, { 'accept-encoding': accepted })).headers['content-encoding'];
  const { headers, body } = await service.post('/v1/solve', large, { 'accept-encoding': 'br, gzip;q=0.5' });
  t.has([headers, body.selected.length], [{ 'content-encoding': 'gzip', vary: 'accept, accept-encoding' }, 9000]);
  for (const accepted of ['identity', 'gzip;q=0', 'gzip; q=0.0, br'])
    t.equal(await encodingOf(large, accepted), undefined);
  t.equal(await encodingOf(PLAN, 'gzip'), undefined);
});

t.test('null in an optional field means that it is left out, also in a long list', async (t) => {
  const nulled = ({ items, ...rest }) => ({
    ...{ ...rest, graph: { edges: null }, options: null, baseline: { selected: [0], modes: [null], placed: null } },
    items: items.map((item) => ({ ...item, label: null, uses: { staff: null } })),
  });
  t.has((await service.post('/v1/solve?epsilon=0', nulled(PLAN))).body, { profit: 6 });
  const long = nulled({ capacity: 5, items: range(30_000).map((id) => ({ id })) });
  t.has((await service.post('/v1/solve', long)).body, { profit: 5 });
  t.has((await service.post('/v1/solve', { capacity: 1, items: null })).body.errors, [{ pointer: '/items' }]);
});

t.test('a bad instance lists up to 50 faults', async (t) => {
  const pointersOf = async (request) =>
    (await service.post('/v1/solve', request)).body.errors.map(({ pointer }) => pointer);
  t.strictSame(await pointersOf({ capacity: -1, items: [{ id: 1, sise: 1, profit: '2' }, {}] }), [
    '/capacity',
    '/items/0/sise',
    '/items/0/profit',
    '/items/1/id',
  ]);
  const ids = {
    capacity: 1,
    items: [{ id: 1 }, { id: '1' }],
    graph: { edges: [[2, 3]] },
    rules: [{ of: [4], atMost: 1 }],
  };
  t.strictSame(await pointersOf(ids), ['/items/1/id', '/graph/edges/0/0', '/graph/edges/0/1', '/rules/0/of/0']);
  t.equal((await pointersOf({ capacity: 1, items: range(500).map((id) => ({ id, size: 'M' })) })).length, 50);
  t.equal((await pointersOf({ ...PLAN, include: range(500) })).length, 50);
});

t.test('each answer names the release, and a trace is in the log lines of a request and of its job', async (t) => {
  const { headers } = await service.post('/v1/jobs', PLAN, { traceparent: `00-${TRACE_ID}-00f067aa0ba902b7-01` });
  await service.get('/none', { traceparent: `00-${'0'.repeat(32)}-00f067aa0ba902b7-01` });
  const version = headers['knapgraph-version'];
  t.equal(version, (await service.get('/openapi.json')).body.info.version);
  t.match((await service.get('/metrics')).body, `knapgraph_build_info{version="${version}"`);
  await until(() => service.stdout.includes('"msg":"job"') && service.stdout.includes('"status":404'));
  const traced = service.stdout
    .split('\n')
    .filter((line) => line.includes('traceId'))
    .map((line) => JSON.parse(line));
  t.strictSame(traced.map(({ msg, traceId, parentId }) => `${msg} ${traceId} ${parentId}`).sort(), [
    `job ${TRACE_ID} 00f067aa0ba902b7`,
    `request ${TRACE_ID} 00f067aa0ba902b7`,
  ]);
});

async function checkJobs(t, own) {
  const ended = async (path, request, headers) => {
    const { location } = (await own.post(path, request, headers)).headers;
    return until(async () => {
      const { body } = await own.get(location);
      return body.endedAt && body;
    });
  };
  const explained = await ended('/v1/jobs?kind=explain', { ...PLAN, about: [2] }, { 'idempotency-key': 'one' });
  t.has(explained, { kind: 'explain', state: 'done', result: { flips: [{ id: 2, profit: 5 }] } });
  const times = [explained.createdAt, explained.startedAt, explained.endedAt];
  t.strictSame(times.map((time) => new Date(time).toISOString()).sort(), times);
  t.ok(Math.abs(Date.now() - Date.parse(times[0])) < 600_000);
  t.equal((await ended('/v1/jobs?kind=frontier', PLAN, { 'idempotency-key': 'two' })).result.points.length, 4);
  t.equal((await own.post('/v1/jobs', PLAN, { 'idempotency-key': 'two' })).body.code, 'idempotency-conflict');
  t.match((await own.post('/v1/jobs?kind=explane', PLAN)).body.detail, 'Did you mean `explain`');

  const hard = { ...endless(1000), options: { timeLimitMs: 120_000 } };
  const [first, second] = [
    await own.post('/v1/jobs', hard, { 'idempotency-key': 'three' }),
    await own.post('/v1/jobs', hard),
  ].map(({ headers }) => headers.location);
  const best = await until(async () => {
    const { status, body } = await own.get(`${first}/best`);
    return status === 200 && body.profit > 0 && body;
  });
  t.equal((await own.get(first)).body.state, 'running');
  t.has((await own.post('/v1/verify', { ...hard, selected: best.selected })).body, {
    feasible: true,
    profit: best.profit,
  });
  t.ok(best.status === 'feasible' && best.bound >= best.profit);
  t.equal((await own.get(`${second}/best`)).status, 204);

  for (const job of [second, first])
    t.has((await own.call('DELETE', `${job}?forget=true`)).body, { state: 'cancelled' });
  for (const path of [first, `${first}/best`]) t.equal((await own.get(path)).status, 404);
  t.equal((await ended('/v1/jobs', PLAN, { 'idempotency-key': 'three' })).state, 'done', 'its key is free again');
  return { explained, forgotten: first.split('/').at(-1) };
}

t.test('jobs in memory explain, trace, have times, show their best, and are forgotten', (t) => checkJobs(t, service));

t.test('so do jobs in Redis', { skip: !findProgram('redis-server') && 'Redis is not installed' }, async (t) => {
  const redis = await startRedis();
  const [own, client] = [await startService({ KNAPGRAPH_REDIS_URL: redis.url }), new Redis(redis.url)];
  t.teardown(() => (client.disconnect(), own.stop().then(redis.stop)));
  const { explained, forgotten } = await checkJobs(t, own);
  await until(async () => (await client.keys(`*${forgotten}*`)).length === 0);
  t.equal(await client.hget(`knapgraph:job:${explained.id}`, 'format'), '2', 'which a worker of format 1 leaves alone');
});
