// Requests of every kind under a limit on work, most of them too hard to finish in it. Run by itself, this prints a line
// for each answer, by which two versions of Node can be compared.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import * as knapgraph from '../../dist/index.js';
import { generate, withExtras } from './instances.js';
import { network, reserve } from './networks.js';
import { roadmap, train } from './plans.js';
import { range } from './random.js';
import { flexibleTrain } from './ways.js';

const dense = (seed, extras) =>
  withExtras(generate({ shape: 'dag', values: 'weak', constraint: 'all-neighbors', count: 400, seed }), extras, seed);
const teams = (seed) => train({ count: 120, teamCount: 5, periodCount: 6, lag: seed % 2, seed });

function replanned(seed) {
  const request = teams(seed);
  const selected = request.items.filter((_, place) => place % 3 === 0).map(({ id }) => id);
  const baseline = { selected, placed: selected.map((_, place) => request.periods[place % 6].name) };
  return { ...request, baseline, goals: [{ maximize: 'profit', within: 0.02 }, { minimize: 'changes' }] };
}

const KINDS = [
  (seed) => ['solve', dense(seed, ['five-budgets'])],
  (seed) => ['solve', { ...dense(seed, ['conflicts', 'alternatives']), options: { alternatives: 2 } }],
  (seed) => ['frontier', dense(seed, [])],
  (seed) => [
    'solve',
    roadmap({ shape: 'dag', values: 'uncorrelated', worth: 'discount', count: 200, periodCount: 8, seed }),
  ],
  (seed) => ['solve', teams(seed)],
  (seed) => ['solve', flexibleTrain({ count: 120, teamCount: 5, periodCount: 6, seed })],
  (seed) => ['solve', replanned(seed)],
  (seed) => ['explain', { ...dense(seed, ['two-budgets']), about: [3, 5], margins: [{ by: 500 }] }],
  (seed) => ['solve', network({ layout: 'streets', values: 'sparse', count: 400, seed })],
  (seed) => ['solve', reserve({ count: 400, speciesCount: 5, seed })],
];

export const REPEATS = range(50).map((seed) => {
  const [operation, request] = KINDS[seed % KINDS.length](seed);
  return {
    operation,
    request: { ...request, options: { ...request.options, workLimit: 20 + 2 * seed, timeLimitMs: 120_000 } },
  };
});

export const withoutTime = (answer) => JSON.stringify({ ...answer, elapsedMs: undefined });

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const { operation, request } of REPEATS) {
    const answer = await knapgraph[operation](request);
    const digest = createHash('sha256').update(withoutTime(answer)).digest('hex').slice(0, 16);
    console.log(operation, answer.stoppedBy, answer.work, answer.profit, digest);
  }
}
