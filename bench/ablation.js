// What each technique earns: every instance is solved with all of them, and then without each one that had a turn.
import { checkInstance } from '../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../dist/instance/instance.js';
import { optionalNames } from '../dist/solver/optimize.js';
import { solve } from '../dist/solver/solve.js';
import { now } from '../dist/support/clock.js';
import { generate, withExtras } from '../test/support/instances.js';
import { GRAPH_KINDS, PLANNER_KINDS } from './kinds.js';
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
  ...PLANNER_KINDS.filter(({ count }) => count === 150),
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

export async function ablation() {
  const pairs = new Map(optionalNames().map((name) => [name, []]));
  for (const [seed, spec] of SPECS.entries()) {
    const request = withExtras(generate({ ...spec, seed }), spec.extras ?? [], seed);
    const first = await solveWithout(request, []);
    // A short solve is timed again, now that its code is compiled.
    const all = first.isProven ? await solveWithout(request, []) : first;
    for (const { technique } of all.statistics)
      pairs.get(technique)?.push([all, await solveWithout(request, [technique])]);
  }
  head(
    `Off, of ${SPECS.length} instances`,
    'It ran on',
    'Time without it',
    'At worst',
    'Proofs lost',
    'Most profit lost, %',
  );
  for (const [name, list] of pairs) {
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
