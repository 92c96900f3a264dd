// What 200 flips and ten alternatives cost on 1,000 items, in solves of the same instance.
import assert from 'node:assert/strict';
import * as library from '../dist/index.js';
import { CONSTRAINTS, generate } from '../test/support/instances.js';
import { range } from '../test/support/random.js';
import { geometricMean, head, medianTime, post, row, startService } from './measure.js';

export async function flips() {
  const service = await startService({ KNAPGRAPH_THREADS: 1 });
  const ways = {
    'Over HTTP': (operation, request) => post(`${service.url}/v1/${operation}`, request, 'application/json'),
    'In the library': (operation, request) => library[operation](request),
  };
  head('Geometric means of 10 instances', 'One solve, ms', '200 flips, ms', 'In solves', 'Most', '10 alternatives, ms');
  for (const [name, ask] of Object.entries(ways)) {
    const timeOf = (operation, request) => {
      const sent = name === 'Over HTTP' ? JSON.stringify(request) : request;
      return medianTime(9, async () => {
        const { stoppedBy, flipsStoppedBy = 'proof', alternativesStoppedBy = 'proof' } = await ask(operation, sent);
        assert.deepEqual([stoppedBy, flipsStoppedBy, alternativesStoppedBy], ['proof', 'proof', 'proof']);
      });
    };
    const runs = [];
    for (const shape of ['tree', 'deep-tree', 'deep-in-tree', 'cograph', 'msp']) {
      for (const constraint of CONSTRAINTS) {
        const request = generate({ shape, constraint, count: 1000, seed: runs.length });
        const explained = await timeOf('explain', { ...request, about: range(200) });
        runs.push([
          await timeOf('solve', request),
          explained,
          await timeOf('solve', { ...request, options: { alternatives: 10 } }),
        ]);
      }
    }
    const ratios = runs.map(([solved, explained]) => explained / solved);
    const [solved, explained, listed] = [0, 1, 2].map((column) => geometricMean(runs.map((run) => run[column])));
    row(name, solved, explained, geometricMean(ratios), Math.max(...ratios), listed);
  }
  await service.stop();
}
