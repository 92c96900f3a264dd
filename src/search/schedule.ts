// Which technique takes turns at a problem that the engine cannot take as it stands, and how much of each round it gets.
// To add one, write a file that exports a `Technique`, and give it a line here.
import { BRANCHING } from './lagrangian/branching.js';
import { CORES } from './lagrangian/cores.js';
import { HIGHS } from './linear/highs/highs.js';
import { LINEAR_BRANCHING } from './linear/branch-and-cut.js';
import { MAXIMUM_COVERAGE } from './lagrangian/maximum-coverage.js';
import { ANNEALING } from './local/annealing.js';
import { DIVING } from './lagrangian/diving.js';
import { GREEDY } from './local/greedy.js';
import { NEIGHBORHOODS } from './local/neighborhoods.js';
import { OVERSTEPPING } from './local/oscillation.js';
import { ROUNDING } from './lagrangian/rounding.js';
import { SWAPS } from './local/swaps.js';
import { TABU_SEARCH } from './local/tabu.js';
import { BRANCH_AND_CUT } from './connected/branch-and-cut.js';
import { FORESTS } from './connected/forests.js';
import { DUAL_ASCENT } from './connected/pricing.js';
import { REACH } from './connected/reach.js';
import type { NetworkTurn } from './connected/turn.js';
import { PROBING } from './lagrangian/probing.js';
import { CARDINALITY } from './lagrangian/cardinality.js';
import { PERIOD_CORES } from './time/cores.js';
import { EXPANSION } from './time/expansion.js';
import { FORWARD_FILL, GUIDED_FILL, PACKING } from './time/fill.js';
import { LAYER_BOUNDS } from './time/layer-bounds.js';
import { LAYER_BRANCHING } from './time/layer-branching.js';
import { NEIGHBORING_PERIODS } from './time/neighborhoods.js';
import type { PeriodTurn } from './time/turn.js';
import { WINDOWS } from './time/windows.js';
import type { Turn } from './technique.js';
import type { Entry } from './turns.js';

export const SCHEDULE: Entry<Turn>[] = [
  { technique: PROBING, share: 2 },
  { technique: TABU_SEARCH, share: 0.5, shareIfWide: 4 },
  { technique: MAXIMUM_COVERAGE, share: 2, shareIfWide: 1 },
  { technique: CORES, share: 2, shareIfWide: 0.1 },
  { technique: ROUNDING, share: 2 },
  { technique: BRANCHING, share: 0.5, shareIfWide: 0.15 },
  { technique: GREEDY, share: 10, firstRound: 1 },
  { technique: CARDINALITY, share: 10 },
  { technique: SWAPS, share: 0.5, shareIfWide: 4 },
  { technique: LINEAR_BRANCHING, share: 1, shareIfWide: 0.2 },
  { technique: DIVING, share: 2 },
  { technique: ANNEALING, share: 0.25, shareIfWide: 4, firstRound: 1 },
  { technique: OVERSTEPPING, share: 4, firstRound: 4 },
  { technique: NEIGHBORHOODS, share: 0.25, shareIfWide: 0.25, firstRound: 2 },
  { technique: HIGHS, share: 1, shareIfWide: 0.5, firstRound: 5 },
];

/** For a plan over periods. These solve parts of it, most of them by the schedule above. */
export const PERIOD_SCHEDULE: Entry<PeriodTurn>[] = [
  { technique: WINDOWS, share: 1 },
  { technique: FORWARD_FILL, share: 1 },
  { technique: LAYER_BOUNDS, share: 2 },
  { technique: GUIDED_FILL, share: 4 },
  { technique: PACKING, share: 4 },
  { technique: LAYER_BRANCHING, share: 4, shareIfWide: 1 },
  { technique: PERIOD_CORES, share: 3, shareIfWide: 4 },
  { technique: NEIGHBORING_PERIODS, share: 4, shareIfWide: 2 },
  { technique: EXPANSION, share: 1.5, shareIfWide: 1 },
];

/** For a connected selection on a graph with cycles. Forests are solved by the first schedule. */
export const NETWORK_SCHEDULE: Entry<NetworkTurn>[] = [
  { technique: REACH, share: 1 },
  { technique: FORESTS, share: 0.6 },
  { technique: DUAL_ASCENT, share: 0.4 },
  { technique: BRANCH_AND_CUT, share: 4 },
];
