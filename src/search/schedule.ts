// Which technique takes turns at a problem that the engine cannot take as it stands, and how much of each round it gets.
// To add one, write a file that exports a `Technique`, and give it a line here.
import { BRANCHING } from './exact/branching.js';
import { CORES } from './exact/cores.js';
import { HIGHS } from './exact/highs/highs.js';
import { LINEAR_BRANCHING } from './exact/linear-branching.js';
import { MAXIMUM_COVERAGE } from './exact/maximum-coverage.js';
import { ANNEALING } from './heuristics/annealing.js';
import { GREEDY } from './heuristics/greedy.js';
import { NEIGHBORHOODS } from './heuristics/neighborhoods.js';
import { SWAPS } from './heuristics/swaps.js';
import { PROBING } from './presolve/probing.js';
import { CARDINALITY } from './relaxations/cardinality.js';
import type { Technique } from './technique.js';

export interface Entry {
  readonly technique: Technique;
  /** Its allowance, in the round's units of work. */
  readonly share: number;
  /** The same while the gap is so wide that a proof is unlikely. */
  readonly shareIfWide?: number;
  /** It sits out the rounds before this one, counted from 0. */
  readonly firstRound?: number;
}

export const SCHEDULE: Entry[] = [
  { technique: PROBING, share: 2 },
  { technique: MAXIMUM_COVERAGE, share: 2, shareIfWide: 1 },
  { technique: CORES, share: 2, shareIfWide: 0.1 },
  { technique: BRANCHING, share: 0.5, shareIfWide: 0.15 },
  { technique: GREEDY, share: 10 },
  { technique: CARDINALITY, share: 10 },
  { technique: SWAPS, share: 0.5, shareIfWide: 4 },
  { technique: LINEAR_BRANCHING, share: 1, shareIfWide: 0.2 },
  { technique: ANNEALING, share: 0.25, shareIfWide: 4, firstRound: 1 },
  { technique: NEIGHBORHOODS, share: 0.25, shareIfWide: 0.25, firstRound: 2 },
  { technique: HIGHS, share: 1, shareIfWide: 0.5, firstRound: 5 },
];
