// Which technique takes turns at a problem that the engine cannot take as it stands, and how much of each round it gets.
// To add one, write a file that exports a `Technique`, and give it a line here.
import { kindOf, type Model } from '../model/model.js';
import { isNetwork } from '../model/network.js';
import { entryCountOf, hasLayers } from '../model/time/timetable.js';
import { EXPANDING_CORE } from './circuit/plain/plain.js';
import { STEPS } from './circuit/schedule.js';
import { FORESTS, GUIDED_FORESTS } from './connected/forests.js';
import { DUAL_ASCENT } from './connected/price-search.js';
import { REACH } from './connected/reach.js';
import { BRANCHING } from './lagrangian/branching.js';
import { CARDINALITY } from './lagrangian/cardinality.js';
import { CORES } from './lagrangian/cores.js';
import { DIVING } from './lagrangian/diving.js';
import { PROBING } from './lagrangian/probing.js';
import { BRANCH_AND_CUT } from './linear/branch-and-cut.js';
import { SEPARATORS } from './linear/brancher.js';
import { HIGHS } from './linear/highs/highs.js';
import { RINS } from './linear/neighborhoods.js';
import { EJECTION_CHAINS } from './local/ejection.js';
import { NEIGHBORHOODS } from './local/neighborhoods.js';
import { SWAPS } from './local/swaps.js';
import { TABU_SEARCH } from './local/tabu.js';
import { CAPACITY_ALONE, LAYERS, UNCONNECTED } from './relaxed.js';
import type { Strategy } from './search.js';
import { FORWARD_FILL, GUIDED_FILL, PACKING } from './time/fill.js';
import { LAYER_BOUNDS } from './time/layer-bounds.js';
import { LAYER_BRANCHING } from './time/layer-branching.js';
import { NEIGHBORING_PERIODS } from './time/neighborhoods.js';
import { WINDOWS } from './time/windows.js';
import { TUNING } from './tuning.js';
import type { Slot } from './turns.js';
import { WHOLE_KNAPSACKS } from './ways/whole-knapsacks.js';

/** With more entries than this, a plan's program takes too long to relax. */
const LARGEST_BY_WAYS = 1e6;
/** With more ways than this, a proof is rare. */
const MOST_WAYS_TO_PROVE = 1000;

const hasOneLimit = (model: Model): boolean => kindOf(model) === 'plain' && model.limits.length === 0;
const hasLimits = (model: Model): boolean => kindOf(model) === 'plain' && model.limits.length > 0;

const isBare = ({ limits, clauses }: Model): boolean => limits.length + clauses.need.length === 0;

/** With several teams or a lag, the layers of a plan say little about each other, and it is better seen by its ways. */
const suitsWays = ({ time, constraint }: Model): boolean =>
  time !== undefined &&
  (!hasLayers(time) ||
    (constraint !== 'connected' &&
      (time.resources.length > 2 || time.lag > 0) &&
      entryCountOf(time) <= LARGEST_BY_WAYS));
const suitsLayers = (model: Model): boolean => model.time !== undefined && !suitsWays(model);
const hasFewWays = (model: Model): boolean => suitsWays(model) && model.size.length <= MOST_WAYS_TO_PROVE;
const hasManyWays = (model: Model): boolean => suitsWays(model) && !hasFewWays(model);
const suitsBoth = (model: Model): boolean => hasFewWays(model) && hasLayers(model.time!);
/** Without layers, a plan has a plain view that is worth a search if it has one period, and needs one if it is connected. */
const suitsFlat = ({ time, constraint, limits }: Model): boolean =>
  time !== undefined &&
  !hasLayers(time) &&
  (constraint === 'connected' || (time.periodCount === 1 && limits.length <= 1));

/** A model gets the lines that are for its kind. Where a technique has several, `when` says which is meant. */
const SCHEDULE: Slot[] = [
  // Presolve
  { technique: CAPACITY_ALONE, share: 1 },
  { technique: PROBING, share: 2 },
  { technique: WINDOWS, share: 1 },
  { technique: REACH, share: 1 },

  // What a kind's own structure allows
  { technique: TABU_SEARCH, share: 0.5, shareIfWide: 4 },
  { technique: CORES, share: 2, shareIfWide: 0.1, when: hasOneLimit },
  { technique: CORES, share: 0.8, shareIfWide: 0.1, when: hasLimits },
  { technique: BRANCHING, share: 1, shareIfWide: 0.5, when: hasOneLimit },
  { technique: BRANCHING, share: 0.5, shareIfWide: 0.2, when: hasLimits },
  { technique: CARDINALITY, share: 10 },
  { technique: SWAPS, share: 0.5, shareIfWide: 4 },
  { technique: FORWARD_FILL, share: 1, when: suitsLayers },
  { technique: LAYER_BOUNDS, share: 4, shareIfWide: 2, when: suitsLayers },
  { technique: GUIDED_FILL, share: 4, when: suitsLayers },
  { technique: PACKING, share: 4, when: suitsLayers },
  { technique: LAYER_BRANCHING, share: 24, shareIfWide: 1, when: suitsLayers },
  { technique: LAYERS, share: 3, shareIfWide: 4, when: suitsLayers },
  { technique: LAYERS, share: 30, when: suitsFlat },
  { technique: DUAL_ASCENT, share: 0.4 },
  { technique: FORESTS, share: 1, shareIfWide: 3 },
  { technique: UNCONNECTED, share: 0.4 },

  // Under one limit, branching on circuits ends in problems that the engine solves, and mostly does better than this.
  { technique: BRANCH_AND_CUT, share: 0.7, shareIfWide: 0.2, when: hasOneLimit },
  { technique: BRANCH_AND_CUT, share: 6, shareIfWide: 1, when: hasLimits },
  { technique: BRANCH_AND_CUT, share: 10, shareIfWide: 5, shareIfHeld: 40, when: hasFewWays },
  { technique: BRANCH_AND_CUT, share: 0.7, shareIfWide: 0.3, shareIfHeld: 40, when: hasManyWays },
  { technique: BRANCH_AND_CUT, share: 1, shareIfHeld: 10, when: suitsLayers },
  { technique: BRANCH_AND_CUT, share: 16, shareIfWide: 8, when: isNetwork },
  { technique: WHOLE_KNAPSACKS, share: 6, when: suitsWays },
  { technique: LAYER_BOUNDS, share: 15, shareIfWide: 3, when: suitsBoth },
  { technique: LAYER_BRANCHING, share: 12, shareIfWide: 1, when: suitsBoth },

  // Selections
  { technique: EJECTION_CHAINS, share: 3, shareIfWide: 8, polishes: true, when: suitsWays },
  { technique: EJECTION_CHAINS, share: 1, shareIfWide: 2, when: suitsLayers },
  { technique: EJECTION_CHAINS, share: 1, shareIfWide: 2, when: (model) => isNetwork(model) && !isBare(model) },
  { technique: NEIGHBORHOODS, share: 3, shareIfWide: 5, polishes: true, when: suitsWays },
  { technique: NEIGHBORING_PERIODS, share: 5, when: suitsLayers },
  { technique: GUIDED_FORESTS, share: 3 },
  { technique: DIVING, share: 2 },
  { technique: EJECTION_CHAINS, share: 0.3, shareIfWide: 4, firstRound: 1, when: (model) => kindOf(model) === 'plain' },
  { technique: HIGHS, share: 0.6, shareIfWide: 0.3 },
];

export const DEFAULT_STRATEGY: Strategy = { schedule: SCHEDULE, tuning: TUNING };

/** All that can be switched off by its name. */
export function optionalNames({ schedule }: Strategy = DEFAULT_STRATEGY): string[] {
  const steps = STEPS.filter(({ isNeeded }) => !isNeeded);
  const techniques = schedule.map(({ technique }) => technique);
  return [
    ...new Set([
      EXPANDING_CORE,
      RINS,
      ...Object.keys(SEPARATORS),
      ...[...techniques, ...steps].map(({ name }) => name),
    ]),
  ];
}
