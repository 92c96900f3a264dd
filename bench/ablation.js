// What each group of techniques earns. One technique at a time would show little, since its substitutes hide the loss.
import { coverage, generate } from '../test/support/instances.js';
import { dimensions, pairs, union } from './dense.js';
import {
  GRAPH_KINDS,
  NETWORK_KINDS,
  PLANNER_KINDS,
  requestOf,
  RESERVE_KINDS,
  ROADMAP_KINDS,
  TRAIN_KINDS,
} from './kinds.js';
import { solveCounting } from './library.js';
import { geometricMean, head, row } from './measure.js';

const GROUPS = {
  'Expanding core': ['expanding core'],
  'Counting the items': ['cardinality', 'cardinality price'],
  'Capacity alone': ['capacity alone'],
  'Probing and diving': ['probing', 'diving'],
  'Cores and branching on circuits': ['cores', 'branching'],
  'Branch and cut': ['branch and cut'],
  'Its cuts': ['covers', 'cliques', 'rounding cuts'],
  'Exact neighborhoods': ['RINS', 'neighborhoods', 'neighboring periods'],
  'Whole knapsacks': ['whole knapsacks'],
  'Ejection chains': ['ejection chains'],
  'Swaps and tabu search': ['swaps', 'tabu search'],
  Fills: ['forward fill', 'guided fill', 'packing'],
  'Bounds by layers': ['layer bounds', 'layer branching', 'layers'],
  Forests: ['forests', 'guided forests'],
  'Bounds for networks': ['dual ascent', 'without connectivity'],
};
/** A group that has less than this share of a solve's time, and gains nothing in it, is not tried on that instance. */
const LEAST_SHARE = 0.01;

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
  ...ROADMAP_KINDS.map((kind) => ({ ...kind, count: 60, periodCount: 5 })),
  ...TRAIN_KINDS,
  ...NETWORK_KINDS.map((kind) => ({ ...kind, count: 150, fill: 0.1 })),
  ...NETWORK_KINDS.slice(0, 3).map((kind) => ({ ...kind, count: 5000, fill: 0.004 })),
  ...NETWORK_KINDS.slice(0, 2).map((kind) => ({ ...kind, count: 5000 })),
  ...RESERVE_KINDS.slice(0, 4),
];

const bothWays = ({ graph, ...rest }) => ({
  ...rest,
  graph: { edges: graph.edges.flatMap((ends) => [ends, ends.toReversed()]) },
});

/** Each kind for which some technique is kept. */
export const requestsOfEveryKind = () => [
  ...SPECS.map((spec, seed) => requestOf({ ...spec, seed })),
  ...['uncorrelated', 'strong'].map((values) =>
    bothWays(generate({ shape: 'dag', values, count: 2000, constraint: 'one-neighbor' })),
  ),
  ...[1, 2].flatMap((seed) => [coverage(seed, 30, 500, 100), pairs(seed), union(seed), dimensions(seed)]),
];

/** A pair of answers, with a group and without. Short solves take turns, so that neither meets better compiled code. */
async function compare(request, names, first) {
  const pair = [first, await solveCounting(request, names)];
  for (let round = 0; round < 3 && pair[0].elapsedMs + pair[1].elapsedMs < 300; round++) {
    for (const side of round % 2 ? [1, 0] : [0, 1]) {
      const answer = await solveCounting(request, side ? names : []);
      if (round === 0 || answer.elapsedMs < pair[side].elapsedMs) pair[side] = answer;
    }
  }
  return pair;
}

function tookPart({ counters, elapsedMs }, name) {
  const own = counters.get(name);
  return own && (own.selections + own.boundLowered > 0 || own.elapsedMs > LEAST_SHARE * elapsedMs);
}

export async function ablation() {
  const comparisons = new Map(Object.keys(GROUPS).map((title) => [title, []]));
  const all = requestsOfEveryKind();
  for (const request of all) {
    const cold = await solveCounting(request);
    const first = cold.isProven ? await solveCounting(request) : cold;
    for (const [title, names] of Object.entries(GROUPS)) {
      // The separators are counted as a part of branch and cut.
      const counted = names.includes('covers') ? ['branch and cut'] : names;
      if (counted.some((name) => tookPart(first, name)))
        comparisons.get(title).push(await compare(request, names, first));
    }
  }
  head(
    `Off, of ${all.length} instances`,
    'It ran on',
    'Time without it',
    'At worst',
    'Proofs lost',
    'Most profit lost, %',
  );
  for (const [title, list] of comparisons) {
    const ratios = list.map(([all, without]) => without.elapsedMs / all.elapsedMs);
    const proofsLost = list.reduce((sum, [all, without]) => sum + all.isProven - without.isProven, 0);
    const losses = list.map(([all, without]) => (100 * (all.profit - without.profit)) / Math.abs(all.profit) || 0);
    row(
      title,
      list.length,
      geometricMean(ratios),
      Math.max(...ratios),
      proofsLost,
      Math.min(100, Math.max(0, ...losses)),
    );
  }
}
