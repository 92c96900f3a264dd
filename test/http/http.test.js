import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import t from 'tap';
import { cluster, NEEDS_REDIS } from '../support/cluster.js';
import { endless } from '../support/instances.js';
import { assertSound } from '../support/oracle.js';
import { freePort, ROOT, run, startService, until } from '../support/processes.js';
import { range } from '../support/random.js';
import { PLAN, PLAN_ANSWER, PLAN_TABLE } from '../support/samples.js';

const service = await startService({
  KNAPGRAPH_MAX_BODY_BYTES: 1e6,
  KNAPGRAPH_MAX_QUEUED_BYTES: 1e6,
  KNAPGRAPH_MAX_QUEUED_REQUESTS: 2,
  KNAPGRAPH_TRANSFER_TIMEOUT_MS: 3000,
});
t.teardown(() => service.stop());

const padded = (request, length) => JSON.stringify(request).padEnd(length);

/** Holds both threads with solves that would run for minutes. Returns the function that hangs up on them. */
async function occupy() {
  const caller = new AbortController();
  const calls = range(2).map(() => service.post('/v1/solve', endless(290_000), {}, caller.signal).catch(() => {}));
  await until(async () => (await service.metric('workers_busy')) === 2);
  return async () => {
    caller.abort();
    await Promise.all(calls);
    await until(async () => (await service.metric('workers_busy')) === 0);
  };
}

t.test('the four operations answer JSON and tables', async (t) => {
  const table = (path) =>
    service.post(`${path}constraint=all-neighbors&capacity=8`, PLAN_TABLE, {
      'content-type': 'text/csv; charset=utf-8',
    });
  t.hasStrict((await service.post('/v1/solve', PLAN)).body, {
    ...PLAN_ANSWER,
    structure: { directedTree: 1, isolated: 1 },
    method: 'dp',
  });
  t.hasStrict((await table('/v1/solve?')).body, PLAN_ANSWER);
  t.has((await table('/v1/recognize?')).body, { directedCograph: { member: true } });
  t.strictSame(
    (await table('/v1/frontier?')).body.points.map(({ profit }) => profit),
    [0, 4, 5, 10],
  );
  t.has((await table('/v1/verify?selected=billing&selected=themes&')).body, {
    feasible: false,
    profit: 13,
    violations: [{ kind: 'all-neighbors', item: 'billing' }],
  });
});

t.test('Accept chooses between the answer and its pictures', async (t) => {
  const types = {
    'image/png': 'image/png',
    '*/*, image/svg+xml': 'image/svg+xml',
    'image/png;q=0.5, application/json': 'application/json',
    'text/html': 'application/json',
  };
  for (const [accept, type] of Object.entries(types))
    t.match((await service.post('/v1/solve', PLAN, { accept })).headers['content-type'], type);
});

t.test('every error is a problem with a code', async (t) => {
  const cases = [
    [service.post('/v1/solve', '{'), 400, 'malformed-request'],
    [service.get('/v1/jobs/%zz'), 400, 'malformed-request'],
    [service.get(`/v1/solve?${'x'.repeat(20_000)}`), 400, 'malformed-request'],
    [service.get('/v1/solve'), 404, 'not-found'],
    [service.post('/v1/solve', ' '.repeat(3e6)), 413, 'limit-exceeded'],
    [service.post('/v1/solve', PLAN, { 'content-type': 'text/plain' }), 415, 'unsupported-media-type'],
    [service.post('/v1/solve', PLAN, { 'content-type': '?' }), 415, 'unsupported-media-type'],
    [service.post('/v1/solve'), 415, 'unsupported-media-type'],
    [service.post('/v1/solve', { ...PLAN, options: { timeLimitMs: 1e9 } }), 422, 'invalid-instance'],
  ];
  for (const [reply, status, code] of cases) {
    t.match(await reply, {
      status,
      headers: { 'content-type': /^application\/problem\+json/ },
      body: { status, code, detail: String },
    });
  }
});

t.test('a body with no announced length is read, and bounded', async (t) => {
  for (const [length, status] of [
    [500_000, 200],
    [2e6, 413],
  ]) {
    const call = httpRequest(`${service.url}/v1/solve`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
    });
    call.write(padded(PLAN, length));
    const [response] = await once(call.end(), 'response');
    t.equal(response.resume().statusCode, status);
  }
});

t.test('a budget that ends is no error', async (t) => {
  const request = endless(300);
  const { status, body } = await service.post('/v1/solve', request);
  t.has({ status, body }, { status: 200, body: { status: 'feasible', stoppedBy: 'time' } });
  assertSound(request, body);
  t.has((await service.post('/v1/frontier', request)).body, { status: 'feasible', stoppedBy: 'time' });
});

t.test('while long solves hold every thread', async (t) => {
  const hangUp = await occupy();
  t.hasStrict((await service.post('/v1/solve', PLAN)).body, PLAN_ANSWER, 'a small solve is answered');
  t.has(
    (await service.post('/v1/solve', endless(500))).body,
    { status: 'feasible', stoppedBy: 'time' },
    'a small hard one keeps its slice',
  );
  const waited = await service.post('/v1/solve', padded({ ...PLAN, options: { timeLimitMs: 100 } }, 300_000));
  t.match(
    waited,
    { status: 503, headers: { 'retry-after': '1' }, body: { detail: /budget ended/ } },
    'a large one runs out of time',
  );

  const queued = range(2).map(() =>
    service.post('/v1/solve', padded({ ...PLAN, options: { timeLimitMs: 200_000 } }, 300_000)),
  );
  await until(async () => (await service.metric('queue_depth')) === 2);
  t.match(await service.post('/v1/solve', padded(PLAN, 300_000)), { status: 503, body: { detail: /queue is full/ } });
  t.match(await service.post('/v1/solve', padded(PLAN, 500_000)), { status: 503, body: { detail: /as many bytes/ } });
  t.equal((await service.get('/health/ready')).status, 200);
  await hangUp();
  for (const reply of queued) t.hasStrict((await reply).body, PLAN_ANSWER, 'a caller who hangs up frees the thread');
});

t.test('a slow upload is cut off, and its bytes are free again', async (t) => {
  const socket = connect(new URL(service.url).port, '127.0.0.1');
  socket.write(
    `POST /v1/solve HTTP/1.1\r\nhost: x\r\ncontent-type: application/json\r\ncontent-length: 999999\r\n\r\n${' '.repeat(900_000)}`,
  );
  t.match(`${await once(socket, 'data')}`, /^HTTP\/1.1 408/);
  await once(socket.resume(), 'close');
  t.equal((await service.post('/v1/solve', padded(PLAN, 999_000))).status, 200);
});

t.test('each request has an id, one log line and a count', async (t) => {
  const { headers } = await service.post('/v1/solve?include=login', PLAN, { 'x-request-id': 'mine-1' });
  t.equal(headers['x-request-id'], 'mine-1');
  t.match((await service.get('/health/live', { 'x-request-id': '<b> "' })).headers['x-request-id'], /^[\da-f-]{36}$/);
  await until(() => service.stdout.includes('mine-1'));
  t.match(
    service.stdout
      .split('\n')
      .filter((line) => line.includes('mine-1'))
      .map(JSON.parse),
    { length: 1, 0: { route: '/v1/solve', status: 200 } },
  );
  t.notMatch(service.stdout, 'login');
  const { body } = await service.get('/metrics');
  t.match(body, /^knapgraph_requests_total\{method="POST",route="\/v1\/solve",status="499"\} 2$/m);
  t.match(
    body,
    /^knapgraph_solve_duration_seconds_count\{structure="directedTree",status="optimal",stopped_by="proof"\} [1-9]/m,
  );
});

t.test('an address that cannot be decoded, and bytes that are no HTTP, get an id and a log line', async (t) => {
  const { status, headers } = await service.get('/v1/jobs/%zz');
  t.equal(status, 400);
  const socket = connect(new URL(service.url).port, '127.0.0.1').end('NOT HTTP\r\n\r\n');
  const [, unparsed] = /x-request-id: (\S+)/.exec((await once(socket, 'data'))[0]);
  for (const id of [headers['x-request-id'], unparsed])
    t.ok(await until(() => service.stdout.includes(`"requestId":"${id}"`)));
});

t.test('a large job is checked while every thread is busy, whatever its own time limit', async (t) => {
  const hangUp = await occupy();
  const { status, headers } = await service.post('/v1/jobs', padded({ ...PLAN, options: { timeLimitMs: 1 } }, 9e5));
  t.equal(status, 202);
  await service.call('DELETE', headers.location);
  await hangUp();
});

t.test("the container's health check follows a worker to its port", NEEDS_REDIS, async (t) => {
  const [, file] = /CMD \["node", "\/app\/(.*)"\]/.exec(readFileSync(join(ROOT, 'Dockerfile'), 'utf8'));
  const { api, startWorker } = await cluster(t);
  const [closed, open] = [await freePort(), new URL((await startWorker()).url).port];
  const check = async (env) => (await run(process.execPath, [join(ROOT, file)], { env })).code;
  t.equal(await check({ PORT: closed, KNAPGRAPH_WORKER_PORT: open }), 0);
  t.equal(await check({ PORT: new URL(api.url).port, KNAPGRAPH_WORKER_PORT: closed }), 0);
  t.equal(await check({ PORT: closed, KNAPGRAPH_WORKER_PORT: closed }), 1);
});

t.test('on SIGTERM, readiness fails while work is still served, and then a running solve gives its best', async (t) => {
  const ending = await startService({ KNAPGRAPH_SHUTDOWN_DELAY_MS: 3000 });
  const running = ending.post('/v1/solve', endless(290_000));
  await until(async () => (await ending.metric('workers_busy')) === 1);
  const ended = ending.stop('SIGTERM');
  await until(async () => (await ending.get('/health/ready')).body.code === 'shutting-down');
  t.hasStrict((await ending.post('/v1/solve', PLAN)).body, PLAN_ANSWER);
  t.has(await running, { status: 200, body: { status: 'feasible', stoppedBy: 'cancel' } });
  t.equal(await ended, 0);
});
