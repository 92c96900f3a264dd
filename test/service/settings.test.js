import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import t from 'tap';
import { measureMachine } from '../../dist/service/machine.js';
import { readSettings } from '../../dist/service/settings.js';
import { knapgraph, scratchFolder } from '../support/processes.js';

t.test('a bad setting stops start-up, is named, and gives no secret away', async (t) => {
  const cases = {
    PORT: 'eighty',
    KNAPGRAPH_THREADS: '0',
    KNAPGRAPH_LOG_LEVEL: 'loud',
    KNAPGRAPH_REDIS_URL: 'http://:secret@x',
    KNAPGRAPH_API_KEYS: '',
  };
  for (const [name, value] of Object.entries(cases)) {
    const { code, stderr } = await knapgraph(['serve'], { env: { [name]: value } });
    t.strictSame([code, stderr.includes(name), stderr.includes('secret')], [2, true, false], stderr);
  }
  for (const url of [
    'redis://:secret@x/jobs',
    'redis://:secret%@x',
    'redis://:1/secret@x',
    'redis://a:1#secret@x',
    'redis://:secret@x?db=a',
  ]) {
    t.throws(() => readSettings({ KNAPGRAPH_REDIS_URL: url }), { message: /^KNAPGRAPH_REDIS_URL(?!.*secret)/ }, url);
  }
  t.ok(readSettings({ KNAPGRAPH_REDIS_URL: 'rediss://me:100%25@[::1]:6380/3' }).redisUrl);
  t.throws(() => readSettings({ KNAPGRAPH_CORS_ORIGINS: 'example.com' }), { message: /List origins/ });
  t.match(await knapgraph(['worker']), { code: 2, stderr: /KNAPGRAPH_REDIS_URL/ });
});

t.test('a misspelt setting is pointed out', async (t) => {
  t.match(readSettings({ KNAPGRAPH_THREDS: '1', KNAPGRAPH_SERVICE_HOST: 'x' }).warnings, {
    length: 1,
    0: /Did you mean `THREADS`/,
  });
});

t.test("defaults follow the container's limits, under either version of cgroups", async (t) => {
  const measure = (files) => {
    const folder = scratchFolder();
    for (const part of ['cpu', 'memory']) mkdirSync(join(folder, part));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), `${text}\n`);
    return measureMachine(folder);
  };
  const small = { cores: 1, memoryBytes: 2 ** 28 };
  t.strictSame(measure({ 'cpu.max': '50000 100000', 'memory.max': 2 ** 28 }), small);
  t.strictSame(
    measure({
      'cpu/cpu.cfs_quota_us': 100_000,
      'cpu/cpu.cfs_period_us': 100_000,
      'memory/memory.limit_in_bytes': 2 ** 28,
    }),
    small,
  );
  t.equal(measure({ 'cpu.max': 'max 100000', 'memory.max': 'max' }).cores, availableParallelism());
  const { threads, requestLimits } = readSettings({}, { cores: 64, memoryBytes: 2 ** 31 });
  t.ok(threads === 2 && threads * requestLimits.memoryBytes < 2 ** 30);
});
