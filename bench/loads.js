// The service under load and faults, on loopback. What must hold is asserted, and times are printed.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { readSettings } from '../dist/service/settings.js';
import { endless, generate } from '../test/support/instances.js';
import { assertSound } from '../test/support/oracle.js';
import { startRedis, until } from '../test/support/processes.js';
import { range } from '../test/support/random.js';
import { PLAN } from '../test/support/samples.js';
import { head, mebibytesOf, quantile, row, startService, timed } from './measure.js';

/** Sends from another thread, so that copying a large body does not hold up this one's clock. */
function postElsewhere(url, body) {
  const script = `const { workerData: { url, body }, parentPort } = require('node:worker_threads');
    fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body }).then(({ status }) => parentPort.postMessage(status));`;
  return new Promise((resolve) =>
    new Worker(script, { eval: true, workerData: { url, body }, transferList: [body.buffer] }).once('message', resolve),
  );
}

async function slowestHealthDuring(service, work) {
  let isDone = false;
  let slowest = 0;
  for (work.finally(() => (isDone = true)); !isDone; await sleep(20)) {
    const { value, ms } = await timed(() => service.get('/health/ready'));
    assert.equal(value.status, 200);
    slowest = Math.max(slowest, ms);
  }
  await work;
  return slowest;
}

export async function fairness() {
  const service = await startService();
  await service.post('/v1/solve', PLAN);
  const long = Promise.all([1, 2].map(() => service.post('/v1/solve', endless(8000))));
  await sleep(200);
  const health = slowestHealthDuring(service, long);
  const small = await Promise.all(
    range(200).map(async (seed) => {
      const request = generate({ shape: 'tree', count: 30, seed });
      await sleep(35 * seed);
      const { value, ms } = await timed(() => service.post('/v1/solve', request));
      assert.equal(value.body.status, 'optimal');
      return ms;
    }),
  );
  const besideSolves = await health;
  const items = range(1e6).map((id) => ({ id: `${id}`.padStart(72, 'x'), size: 1, profit: 2 }));
  const parsing = postElsewhere(
    `${service.url}/v1/verify`,
    new TextEncoder().encode(JSON.stringify({ ...PLAN, items, graph: {}, selected: [] })),
  );
  const besideParsing = await slowestHealthDuring(service, parsing);
  assert.equal(await parsing, 200);
  head(
    'Beside two 8 s solves: small median, ms',
    'p99, ms',
    'Slowest health, ms',
    'Slowest health while 100 MB is parsed, ms',
  );
  row(quantile(small, 0.5), quantile(small, 0.99), besideSolves, besideParsing);
  await service.stop();
}

export async function overload() {
  const service = await startService();
  service.child.stdout.removeAllListeners('data');
  const request = endless(2000);
  const counts = {};
  const memory = [];
  const calls = [];
  // Two threads give one such solve its full budget each second. The second kind adds bytes, and cannot be sliced.
  const bodies = [JSON.stringify(request), JSON.stringify(request).padEnd(1e6)];
  for (let tick = 1; tick <= 1200; tick++, await sleep(50)) {
    calls.push(
      service.post('/v1/solve', bodies[tick % 2]).then(({ status, body }) => {
        counts[status] = (counts[status] ?? 0) + 1;
        if (status === 200) assertSound(request, body);
        else assert.equal(status, 503);
      }),
    );
    if (tick % 200 === 0) memory.push(mebibytesOf(service.child));
  }
  await Promise.all(calls);
  head('Twenty two-second solves a second, for 60 s: statuses', 'Peak MiB by each 10 s');
  row(JSON.stringify(counts), memory.join(', '));
  await service.stop();
}

export async function faults() {
  const redis = await startRedis();
  const env = { KNAPGRAPH_REDIS_URL: redis.url, KNAPGRAPH_THREADS: 1 };
  const [api, doomed, survivor] = await Promise.all([
    startService({ ...env, KNAPGRAPH_JOB_CONCURRENCY: 0 }),
    ...[1, 2].map(() => startService(env, { command: 'worker' })),
  ]);
  const request = endless(150);
  const ids = [];
  while (ids.length < 200) ids.push((await api.post('/v1/jobs', request)).body.id);
  const resultOf = (id) => until(async () => (await api.get(`/v1/jobs/${id}`)).body.result, 120_000);
  await resultOf(ids[60]);
  await doomed.stop('SIGKILL');
  await resultOf(ids[100]);
  await redis.stop();
  const refusal = await timed(() => api.post('/v1/jobs', request));
  assert.deepEqual([refusal.value.status, (await api.post('/v1/solve', PLAN)).status], [503, 200]);
  await redis.start();
  const { ms } = await timed(async () => {
    for (const id of ids) assertSound(request, await resultOf(id));
  });
  head('Verified results of 200 jobs', 'Refusal with Redis down, ms', 'From its return to the last result, ms');
  row(ids.length, refusal.ms, ms);
  await Promise.all([api.stop(), survivor.stop(), redis.stop()]);
}

const repeated = (unit, start = '{"items":[', end = '0]}') =>
  start + unit.repeat(Math.floor(133e6 / unit.length)) + end;
const TABLE = ['?constraint=all-neighbors&capacity=1', { 'content-type': 'text/csv' }];
const expression = (unit) =>
  repeated(unit, '{"constraint":"all-neighbors","capacity":1,"items":[{"id":"a"}],"graph":{"expression":"', 'a"}}');

const bomb = () => Buffer.concat(Array(40).fill(gzipSync(' '.repeat(1e8))));

const SWELLERS = {
  'past the byte limit': () => [' '.repeat(140e6)],
  'a gzip stream of 4 GB': () => [bomb(), '', { 'content-type': 'application/json', 'content-encoding': 'gzip' }],
  'empty objects': () => [repeated('{},')],
  'empty lists': () => [repeated('[],')],
  zeros: () => [repeated('0,')],
  'nested lists': () => [repeated('[')],
  'one long number': () => [repeated('1')],
  'distinct fields': () => [`{"items":[${range(1e6).map((id) => `{"a${id}":0,"b${id}":0,"c${id}":0}`)}]}`],
  'distinct strings, to the limits': () => [`{"items":[${range(5e6).map((id) => `["€${id}",0.5]`)}]}`],
  parentheses: () => [expression('(')],
  'one long id in an expression': () => [expression('a')],
  'a table of rows': () => [repeated('a\n', 'id\n', ''), ...TABLE],
  'a table of blank lines': () => [repeated('\n', 'id\n', ','.repeat(2000)), ...TABLE],
  'a table of commas': () => [repeated(',', 'id\n', ''), ...TABLE],
  'a table of needs': () => [repeated('b;', 'id,needs\na,', ''), ...TABLE],
};

export async function swelling() {
  const { maxQueuedBytes, requestLimits } = readSettings({}, { cores: 2, memoryBytes: 2 ** 31 });
  const service = await startService({
    KNAPGRAPH_MAX_QUEUED_BYTES: maxQueuedBytes,
    KNAPGRAPH_SOLVE_MEMORY_BYTES: requestLimits.memoryBytes,
  });
  head('Under the defaults for 2 GiB', 'Status', 'ms', 'Peak MiB so far', 'MiB afterwards');
  for (const [name, make] of Object.entries(SWELLERS)) {
    const [text, query = '', headers] = make();
    const body = Buffer.from(text);
    const { value, ms } = await timed(() => service.post(`/v1/solve${query}`, body, headers));
    row(name, value.status, ms, mebibytesOf(service.child), mebibytesOf(service.child, 'VmRSS'));
    assert.ok(value.status >= 400 && value.status < 500);
  }
  await service.stop();
}
