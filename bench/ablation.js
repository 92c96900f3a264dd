// What each technique earns: every instance is solved with all of them, and then without each one that had a turn.
import { checkInstance } from '../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../dist/instance/instance.js';
import { NETWORK_SCHEDULE, PERIOD_SCHEDULE } from '../dist/search/schedule.js';
import { optionalNames } from '../dist/solver/optimize.js';
import { solve } from '../dist/solver/solve.js';
import { now } from '../dist/support/clock.js';
import { coverage, generate, withExtras } from '../test/support/instances.js';
import { network } from '../test/support/networks.js';
import { roadmap } from '../test/support/plans.js';
import { dimensions, pairs, union } from './dense.js';
import { GRAPH_KINDS, NETWORK_KINDS, PLANNER_KINDS, ROADMAP_KINDS } from './kinds.js';
import { geometricMean, head, row } from './measure.js';

const LIMIT_MS = 2000;

const grid = (shapes, kinds, rest) => shapes.flatMap((shape) => kinds.map((values) => ({ shape, values, ...rest })));
const SPECS = [
  ...grid(['edgeless', 'tree', 'deep-tree', 'cograph', 'msp'], ['uncorrelated', 'strong', 'subset-sum'], {
    count: 1000,
  }),
  ...grid(['dag', 'digraph', 'dense-dag'], ['uncorrelated', 'strong'], { count: 1000, constraint: 'one-neighbor' }),
  ...grid(['hubs', 'dense-dag'], ['weak'], { count: 500, constraint: 'conflict' }),
  ...[['conflicts', 'groups', 'alternatives'], ['two-budgets'], ['loose-budget']].flatMap((extras) =>
    GRAPH_KINDS.map((kind) => ({ ...kind, count: 1000, extras })),
  ),
  ...grid(['msp'], ['weak', 'uncorrelated'], { count: 10_000, extras: ['conflicts', 'groups', 'alternatives'] }),
  ...PLANNER_KINDS.filter(({ count }) => count === 150),
  ...grid(['edgeless', 'tree'], ['multiple-strong', 'circle', 'spanner', 'similar', 'almost-strong'], {
    count: 2000,
    most: 100_000,
  }),
  ...grid(['path', 'deep-in-tree'], ['uncorrelated', 'subset-sum'], { count: 10_000 }),
  ...grid(['tree', 'msp'], ['subset-sum'], { count: 10_000, most: 10_000_000 }),
  ...grid(['dense-dag'], ['strong'], { count: 60, constraint: 'one-neighbor', extras: ['five-budgets', 'quantities'] }),
];

const bothWays = ({ graph, ...rest }) => ({
  ...rest,
  graph: { edges: graph.edges.flatMap((ends) => [ends, ends.toReversed()]) },
});

const requests = () => [
  ...SPECS.map((spec, seed) => withExtras(generate({ ...spec, seed }), spec.extras ?? [], seed)),
  ...['uncorrelated', 'strong'].map((values) =>
    bothWays(generate({ shape: 'dag', values, count: 2000, constraint: 'one-neighbor' })),
  ),
  ...[1, 2].map((seed) => coverage(seed, 30, 500, 100)),
  ...[1, 2].flatMap((seed) => [pairs(seed), union(seed), dimensions(seed)]),
  ...ROADMAP_KINDS.map((kind, seed) => roadmap({ ...kind, seed, count: 60, periodCount: 5 })),
  ...NETWORK_KINDS.map((kind, seed) => network({ ...kind, seed, count: 150, fill: 0.1 })),
  ...NETWORK_KINDS.slice(0, 3).map((kind, seed) => network({ ...kind, seed, count: 5000, fill: 0.004 })),
  ...NETWORK_KINDS.slice(0, 2).map((kind, seed) => network({ ...kind, seed, count: 5000 })),
];

async function solveWithout(request, without) {
  const instance = checkInstance(
    { ...request, options: { timeLimitMs: LIMIT_MS, statistics: true } },
    'solve',
    DEFAULT_LIMITS,
  );
  const answer = await solve(instance, { startedAt: now(), memoryBytes: DEFAULT_LIMITS.memoryBytes, without });
  return { profit: 0, ...answer, isProven: answer.stoppedBy === 'proof' };
}

/** A pair of answers, with a technique and without. Short solves take turns, so that neither meets better compiled code. */
async function compare(request, name, first) {
  const pair = [first, await solveWithout(request, [name])];
  for (let round = 0; round < 3 && pair[0].elapsedMs + pair[1].elapsedMs < 300; round++) {
    for (const side of round % 2 ? [1, 0] : [0, 1]) {
      const answer = await solveWithout(request, side ? [name] : []);
      if (round === 0 || answer.elapsedMs < pair[side].elapsedMs) pair[side] = answer;
    }
  }
  return pair;
}

export async function ablation() {
  const comparisons = new Map(optionalNames().map((name) => [name, []]));
  const all = requests();
  for (const request of all) {
    const cold = await solveWithout(request, []);
    const first = cold.isProven ? await solveWithout(request, []) : cold;
    const names = first.statistics.map(({ technique }) => technique);
    if (names.includes('cardinality price')) names.push('bonus weights');
    // A roadmap or a network is for the techniques that only those have.
    const schedule = request.periods ? PERIOD_SCHEDULE : request.roots && NETWORK_SCHEDULE;
    const isOwn = (name) => !schedule || schedule.some(({ technique }) => technique.name === name);
    for (const name of names.filter(isOwn)) comparisons.get(name)?.push(await compare(request, name, first));
  }
  head(
    `Off, of ${all.length} instances`,
    'It ran on',
    'Time without it',
    'At worst',
    'Proofs lost',
    'Most profit lost, %',
  );
  for (const [name, list] of comparisons) {
    const ratios = list.map(([all, without]) => without.elapsedMs / all.elapsedMs);
    const proofsLost = list.reduce((sum, [all, without]) => sum + all.isProven - without.isProven, 0);
    const profitLost = Math.max(0, ...list.map(([all, without]) => 100 * (1 - without.profit / all.profit) || 0));
    row(
      name,
      list.length,
      ...(list.length > 0 ? [geometricMean(ratios), Math.max(...ratios), proofsLost, profitLost] : Array(4).fill('')),
    );
  }
}
