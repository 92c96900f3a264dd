import { countOrGates } from '../../../circuit/circuit.js';
import { limitCardinality } from './cardinality.js';
import { solveCore } from './core.js';
import { exchange } from './exchange.js';
import { splitLargest, splitFractional } from './split.js';
import { roundProfits } from './rounding.js';
import type { Task, Technique } from './task.js';
import { tighten } from './tighten.js';
import { applyDominance } from './dominance.js';
import { TUNING } from './tuning.js';

export const isLate = ({ round }: Task): boolean => round >= TUNING.lateRound;

const hasTies = ({ guide }: Task): boolean => guide?.isPerturbed === true;
const hasManyChoices = ({ subproblem }: Task): boolean => countOrGates(subproblem.circuit) > TUNING.manyChoices;

/** One round at a task, from the top, until the task ends. */
export const SCHEDULE: { technique: Technique; when?: (task: Task) => boolean }[] = [
  { technique: tighten, when: (task) => !task.guide },
  { technique: splitFractional },
  { technique: exchange, when: (task) => hasManyChoices(task) && task.round > 0 },
  { technique: applyDominance, when: (task) => hasManyChoices(task) && task.round === 0 && hasTies(task) },
  { technique: tighten, when: (task) => !task.guide },
  { technique: limitCardinality, when: (task) => (isLate(task) || hasManyChoices(task)) && task.round % 2 === 0 },
  { technique: applyDominance, when: (task) => hasManyChoices(task) && task.round % 4 === 0 },
  { technique: tighten, when: (task) => !task.guide },
  { technique: solveCore, when: (task) => !task.room },
  { technique: roundProfits, when: (task) => isLate(task) || task.room === 'full' },
  { technique: splitLargest, when: (task) => task.room === 'stuck' },
];
