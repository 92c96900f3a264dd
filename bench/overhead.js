// What is spent around the engine, beside doing next to nothing.
import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { generate } from '../test/support/instances.js';
import { MAIN, ROOT, run, startService as startCold } from '../test/support/processes.js';
import { head, medianTime, quantile, row, startBareRoute, startService } from './measure.js';

export async function throughput() {
  const bodies = [1, 2, 3, 4, 5, 6].map((seed) =>
    JSON.stringify(
      generate({
        shape: ['tree', 'cograph', 'msp'][seed % 3],
        constraint: seed % 2 ? 'one-neighbor' : 'all-neighbors',
        count: 30,
        seed,
      }),
    ),
  );
  const requests = bodies.map((body) => ({
    method: 'POST',
    path: '/v1/solve',
    headers: { 'content-type': 'application/json' },
    body,
  }));
  const bare = await startBareRoute();
  const service = await startService();
  service.child.stdout.removeAllListeners('data');
  const urls = [bare.url, service.url];
  const rates = [[], []];
  for (let turn = 0; turn < 8; turn++) {
    const {
      requests: counts,
      duration,
      non2xx,
    } = await autocannon({ url: urls[turn % 2], connections: 32, duration: 5, requests });
    assert.equal(non2xx, 0);
    if (turn >= 2) rates[turn % 2].push(counts.total / duration);
  }
  const [bareRate, ourRate] = rates.map((values) => quantile(values, 0.5));
  head('Bare Fastify, requests a second', '30-item solves a second, logged', 'Share');
  row(bareRate, ourRate, ourRate / bareRate);
  await Promise.all([bare.stop(), service.stop()]);
}

export async function startup() {
  // Loading extra certificates would slow both alike, and flatter the ratio.
  const time = (words) =>
    medianTime(21, () => run(process.execPath, words, { cwd: ROOT, env: { NODE_EXTRA_CA_CERTS: undefined } }));
  const bare = await time(['--eval', '0']);
  const ours = await time([
    MAIN,
    ...'solve examples/release-plan.csv --constraint all-neighbors --capacity 14'.split(' '),
  ]);
  const ready = [];
  while (ready.length < 7) {
    const startedAt = performance.now();
    const service = await startCold({ KNAPGRAPH_WARM_UP_MS: undefined, NODE_EXTRA_CA_CERTS: undefined });
    ready.push(performance.now() - startedAt);
    await service.stop();
  }
  head('Bare Node, ms', 'A small solve by the command, ms', 'Ratio', 'The service is ready, ms', 'At the latest');
  row(bare, ours, ours / bare, quantile(ready, 0.5), Math.max(...ready));
}
