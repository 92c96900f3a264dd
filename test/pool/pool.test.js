import t from 'tap';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { peekTimeLimit } from '../../dist/pool/peek.js';
import { Pool } from '../../dist/pool/pool.js';
import { now } from '../../dist/support/clock.js';
import { endless } from '../support/instances.js';
import { until } from '../support/processes.js';
import { PLAN } from '../support/samples.js';

const taskOf = (body, parameters = {}) => ({
  operation: 'solve',
  limits: DEFAULT_LIMITS,
  upload: { body: Buffer.from(body), format: 'json', parameters },
});

t.test('a thread that dies or hangs costs one task, and is replaced', async (t) => {
  const threadFile = new URL('../fixtures/faulty-thread.js', import.meta.url).href;
  const pool = await Pool.start({ threads: 1, maxQueuedRequests: 5, memoryBytes: 2 ** 28, graceMs: 1500, threadFile });
  t.teardown(() => pool.close());
  let restarts = 0;
  pool.on('restart', () => restarts++);
  for (const fault of ['exit', 'hang']) {
    const [doomed, next] = [{ fault }, {}].map(
      (parameters) => pool.submit(taskOf(JSON.stringify(PLAN), parameters)).result,
    );
    await t.rejects(doomed);
    t.equal((await next).summary.profit, 10);
  }
  const inHand = [{ fault: 'exit' }, {}, {}].map(
    (parameters) => pool.submit({ ...taskOf(JSON.stringify(PLAN), parameters), startedAt: now() }).result,
  );
  t.strictSame(
    (await Promise.allSettled(inHand)).map(({ status }) => status),
    ['rejected', 'fulfilled', 'fulfilled'],
    'also in the quick worker',
  );
  t.equal(restarts, 3);
});

t.test('a task that is stopped in its slice says so', async (t) => {
  const pool = await Pool.start({ threads: 1, maxQueuedRequests: 5, memoryBytes: 2 ** 28 });
  t.teardown(() => pool.close());
  const { result } = pool.submit({ ...taskOf(JSON.stringify(endless(200_000))), startedAt: now() });
  pool.stopAll();
  t.has(JSON.parse((await result).json), { status: 'feasible', stoppedBy: 'cancel' });
});

t.test('the time limit is found in a body that has not been parsed', async (t) => {
  const text = JSON.stringify(
    { items: [{ id: 'timeLimitMs' }, { id: '"timeLimitMs":1' }], options: { timeLimitMs: 250 } },
    null,
    1,
  );
  t.equal(peekTimeLimit(taskOf(text)), 250);
  t.equal(peekTimeLimit(taskOf(Buffer.from(text, 'utf16le'))), 250);
  t.equal(peekTimeLimit(taskOf(text, { timeLimitMs: '7' })), 7);
  t.equal(peekTimeLimit(taskOf('{}')), 10_000);
});

t.test('a pool that is warming up counts as idle, and its pause stops no request', async (t) => {
  const pool = await Pool.start({
    threads: 1,
    maxQueuedRequests: 9,
    memoryBytes: DEFAULT_LIMITS.memoryBytes,
    warmUpMs: 600_000,
  });
  t.teardown(() => pool.close());
  const task = taskOf(JSON.stringify(PLAN));
  for (let round = 0; round < 5; round++) {
    await until(() => pool.warmUps.every(({ isBusy }) => isBusy));
    t.equal(pool.busyCount, 0);
    const results = await Promise.all([1, 2, 3].map(() => pool.submit({ ...task, startedAt: now() }).result));
    t.strictSame(
      results.map(({ summary }) => summary.stoppedBy),
      ['proof', 'proof', 'proof'],
    );
  }
});
