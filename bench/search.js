// The search from within: the slowest of many seeds, the size of its trees, and whether a unit of work is a unit of time.
import { range } from '../test/support/random.js';
import { requestsOfEveryKind } from './ablation.js';
import { GRAPH_KINDS, NETWORK_KINDS, PLANNER_KINDS, requestOf, ROADMAP_KINDS, TRAIN_KINDS } from './kinds.js';
import { LIMIT_MS, solveCounting } from './library.js';
import { geometricMean, head, quantile, row } from './measure.js';

const SEED_COUNT = 10;
/** A technique that has had less time than this in all says little about its pace. */
const LEAST_MS = 300;

const FAMILIES = {
  'Rules, 1,000 items': GRAPH_KINDS.map((kind) => ({
    ...kind,
    count: 1000,
    extras: ['conflicts', 'groups', 'alternatives'],
  })),
  'Two budgets, 1,000 items': GRAPH_KINDS.map((kind) => ({ ...kind, count: 1000, extras: ['two-budgets'] })),
  'Planners, 150 items': PLANNER_KINDS.filter(({ count }) => count === 150),
  'Roadmaps, 40 items in 4 periods': ROADMAP_KINDS.map((kind) => ({ ...kind, count: 40, periodCount: 4 })),
  'Release trains, 40 items': TRAIN_KINDS.slice(0, 2),
  'Networks, 100 items': NETWORK_KINDS.map((kind) => ({ ...kind, count: 100, fill: 0.1 })),
};

const totalOf = ({ counters }, field) => [...counters.values()].reduce((sum, own) => sum + own[field], 0);
const median = (values) => (values.length > 0 ? quantile(values, 0.5) : '');

export async function seeds() {
  head(
    `${SEED_COUNT} seeds of each kind`,
    `Proven in ${LIMIT_MS} ms`,
    'Geometric mean, ms',
    'Slowest proof, ms',
    'Most nodes',
    'Most pivots',
    'Median gap at the root, %',
  );
  for (const [title, kinds] of Object.entries(FAMILIES)) {
    for (const kind of kinds) await solveCounting(requestOf({ ...kind, seed: SEED_COUNT }));
    const answers = [];
    for (const seed of range(SEED_COUNT))
      for (const kind of kinds) answers.push(await solveCounting(requestOf({ ...kind, seed })));
    const proven = answers.filter(({ isProven }) => isProven);
    const rootGaps = proven
      .map(({ counters, profit }) => 100 * (1 - profit / counters.get('branch and cut')?.rootBound))
      .filter(Number.isFinite);
    row(
      title,
      `${proven.length} of ${answers.length}`,
      geometricMean(answers.map(({ elapsedMs }) => Math.max(0.1, elapsedMs))),
      Math.max(...proven.map(({ elapsedMs }) => elapsedMs)),
      ...['nodes', 'pivots'].map((field) => Math.max(...answers.map((answer) => totalOf(answer, field)))),
      median(rootGaps),
    );
  }
}

/** Turns are fair only as far as these are alike. */
export async function work() {
  const totals = new Map();
  for (const request of requestsOfEveryKind()) {
    for (const [name, { elapsedMs, work }] of (await solveCounting(request)).counters) {
      const [ms, units] = totals.get(name) ?? [0, 0];
      totals.set(name, [ms + elapsedMs, units + work]);
    }
  }
  head('Technique', 'ms in all', 'ns for a unit of work');
  for (const [name, [ms, units]] of totals) if (ms >= LEAST_MS) row(name, Math.round(ms), (1e6 * ms) / units);
}
