import { generate, withExtras } from '../test/support/instances.js';
import { network, reserve } from '../test/support/networks.js';
import { roadmap, train } from '../test/support/plans.js';
import { flexibleTrain } from '../test/support/ways.js';

/** The request that a kind stands for, with its size and its seed. */
export function requestOf(spec) {
  if (spec.periodCount) return (spec.hasModes ? flexibleTrain : spec.teamCount ? train : roadmap)(spec);
  if (spec.speciesCount) return reserve(spec);
  return spec.layout ? network(spec) : withExtras(generate(spec), spec.extras ?? [], spec.seed);
}

/** The graphs on which rules and budgets are measured. */
export const GRAPH_KINDS = [
  { shape: 'edgeless', constraint: 'all-neighbors', values: 'weak' },
  { shape: 'in-tree', constraint: 'all-neighbors', values: 'points' },
  { shape: 'tree', constraint: 'one-neighbor', values: 'uncorrelated' },
  { shape: 'msp', constraint: 'all-neighbors', values: 'weak' },
  { shape: 'cograph', constraint: 'one-neighbor', values: 'weak' },
  { shape: 'hubs', constraint: 'all-neighbors', values: 'uncorrelated' },
];

/** A planner's models: few items, with sizes up to 100, and a budget for each team beside other limits and rules. */
export const PLANNER_KINDS = [60, 150, 400].flatMap((count) =>
  [
    { shape: 'in-tree', values: 'points' },
    { shape: 'hubs', values: 'uncorrelated' },
    { shape: 'edgeless', values: 'weak' },
  ].flatMap((kind) =>
    [['teams'], ['five-budgets'], ['teams', 'floor', 'conflicts', 'alternatives'], ['teams', 'quotas', 'groups']].map(
      (extras) => ({ ...kind, constraint: 'all-neighbors', count, most: 100, extras }),
    ),
  ),
);

const BACKLOG = { shape: 'band', linked: 0.3, values: 'points' };

/** Roadmaps: backlogs with few links, budgets for teams or deadlines; trees; hubs under a lag; dense needs; no graph at all. */
export const ROADMAP_KINDS = [
  BACKLOG,
  { ...BACKLOG, values: 'uncorrelated', most: 100, worth: 'discount' },
  { ...BACKLOG, extras: ['teams'] },
  { ...BACKLOG, extras: ['conflicts', 'alternatives'], dated: 0.2 },
  { shape: 'in-tree', values: 'uncorrelated', worth: 'discount', carryOver: true },
  { shape: 'tree', values: 'uncorrelated', most: 100, constraint: 'one-neighbor' },
  { shape: 'hubs', values: 'points', lag: 1 },
  { shape: 'dag', values: 'uncorrelated', most: 100, worth: 'discount', extras: ['two-budgets'] },
  { shape: 'edgeless', values: 'weak', worth: 'discount' },
  { shape: 'edgeless', values: 'uncorrelated', worth: 'level' },
];

/** Networks: streets with a few customers or many, rings as in a game's skills, parcels of land, and random links. */
export const NETWORK_KINDS = [
  { layout: 'streets', values: 'sparse' },
  { layout: 'streets', values: 'uncorrelated', rootCount: 3 },
  { layout: 'rings', values: 'points' },
  { layout: 'rings', values: 'sparse' },
  { layout: 'parcels', values: 'sparse' },
  { layout: 'parcels', values: 'weak' },
  { layout: 'tangle', values: 'sparse' },
  { layout: 'one-way', values: 'signed', rootCount: 5 },
];

/** Release trains, in which a story may follow what it needs in the same sprint, or only in the next. */
export const TRAIN_KINDS = [
  { count: 40, teamCount: 3, periodCount: 4 },
  { count: 120, teamCount: 5, periodCount: 6 },
  { count: 400, teamCount: 8, periodCount: 8 },
].flatMap((kind) => [0, 1].map((lag) => ({ ...kind, lag })));

/** The cheapest connected parcels that hold enough of each species. */
export const RESERVE_KINDS = [100, 400, 4900].flatMap((count) =>
  [2, 5].map((speciesCount) => ({ count, speciesCount })),
);
