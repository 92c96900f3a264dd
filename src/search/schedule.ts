// Which technique runs when, on a problem that the engine cannot take as it stands. To add one, write a function that
// takes a `Turn`, and give it a line here. The benchmark's section `general` shows what each line earns.
import type { Technique, Turn } from './technique.js';
import { anneal } from './heuristics/annealing.js';
import { greedy, greedyAtAveragePrices } from './heuristics/greedy.js';
import { searchNeighborhoods } from './heuristics/neighborhoods.js';
import { swapConflicts } from './heuristics/swaps.js';
import { askHighs } from './exact/highs/highs.js';
import { branch, branchWhileItPays } from './exact/branching.js';
import { solveCores } from './exact/cores.js';
import { limitCount } from './relaxations/cardinality.js';
import { searchCovers } from './exact/maximum-coverage.js';
import { leaveOutImpossible } from './presolve/probing.js';

export interface Step {
  /** Tests leave steps out by this name, so as to force the others. */
  readonly name: string;
  readonly technique: Technique;
  /** Its allowance of work, as a share of the time limit. */
  readonly share: number;
  readonly when?: (turn: Turn) => boolean;
}

/** Where the gap stays this wide, a proof is unlikely, and the heuristics get much more. */
const hasWideGap = ({ incumbent: { bound, profit } }: Turn): boolean => bound - profit > 0.02 * Math.abs(bound);

/** Pricing the clauses may then take all the time there is, and gives no selection on the way. */
const isLarge = ({ residual: { formula }, allowance }: Turn): boolean =>
  allowance < 200 * formula.clauses.entries.length && !formula.isClosureProblem();

const hasFormula = ({ residual }: Turn): boolean => !residual.isCircuit;

const hasCircuitAndLimits = ({ residual }: Turn): boolean => residual.isCircuit && residual.limits.length > 1;

const hasManyLimits = ({ residual }: Turn): boolean => residual.limits.length > 8;

export const SCHEDULE: Step[] = [
  { name: 'greedy', technique: greedyAtAveragePrices, share: 0.05, when: isLarge },
  { name: 'probing', technique: leaveOutImpossible, share: 0.01 },
  { name: 'covers', technique: searchCovers, share: 0.05, when: hasFormula },
  { name: 'cores', technique: solveCores, share: 0.1, when: hasFormula },
  { name: 'listing', technique: branch, share: 0.5, when: hasCircuitAndLimits },
  { name: 'greedy', technique: greedy, share: 0.05 },
  { name: 'counting', technique: limitCount, share: 0.05, when: hasFormula },
  { name: 'swaps', technique: swapConflicts(2000), share: 0.03 },
  { name: 'early branching', technique: branchWhileItPays, share: 0.05, when: (turn) => !hasCircuitAndLimits(turn) },
  { name: 'annealing', technique: anneal((count) => 20_000 * count), share: 0.02 },
  { name: 'swaps', technique: swapConflicts(200_000), share: 0.4, when: hasWideGap },
  { name: 'annealing', technique: anneal((count) => 300_000 * count), share: 0.1 },
  { name: 'covers', technique: searchCovers, share: 0.25, when: hasFormula },
  { name: 'neighborhoods', technique: searchNeighborhoods, share: 0.08 },
  { name: 'annealing', technique: anneal((count) => 10_000 * count ** 2), share: 0.4, when: hasWideGap },
  { name: 'neighborhoods', technique: searchNeighborhoods, share: 0.08, when: hasWideGap },
  { name: 'annealing', technique: anneal((count) => 30_000 * count ** 2), share: 0.25, when: hasManyLimits },
  { name: 'HiGHS', technique: askHighs, share: Infinity },
  { name: 'branching', technique: branch, share: Infinity },
];
