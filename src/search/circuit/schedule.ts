import { countOrGates } from '../../circuit/circuit.js';
import { limitCardinality } from './cardinality.js';
import { solveCore } from './core.js';
import { exchange } from './exchange.js';
import { relaxToGroup } from './group.js';
import { splitLargest, splitFractional } from './split.js';
import { roundProfits } from './rounding.js';
import type { Step, Task } from './task.js';
import { tighten } from './tighten.js';
import { applyDominance } from './dominance.js';
import type { Tuning } from '../tuning.js';

export const isLate = ({ round }: Task, tuning: Tuning): boolean => round >= tuning.engine.lateRound;

const hasTies = ({ guide }: Task): boolean => guide?.isPerturbed === true;
const hasManyChoices = ({ subproblem }: Task, tuning: Tuning): boolean =>
  countOrGates(subproblem.circuit) > tuning.engine.manyChoices;

/** One round at a task, from the top, until the task ends. A step that `isNeeded` cannot be switched off. */
export const STEPS: { name: string; step: Step; isNeeded?: boolean; when?: (task: Task, tuning: Tuning) => boolean }[] =
  [
    { name: 'fixing', step: tighten, isNeeded: true, when: (task) => !task.guide },
    { name: 'branching on components', step: splitFractional },
    { name: 'exchanges', step: exchange, when: (task, tuning) => hasManyChoices(task, tuning) && task.round > 0 },
    {
      name: 'dominance',
      step: applyDominance,
      when: (task, tuning) => hasManyChoices(task, tuning) && task.round === 0 && hasTies(task),
    },
    { name: 'fixing', step: tighten, isNeeded: true, when: (task) => !task.guide },
    {
      name: 'cardinality price',
      step: limitCardinality,
      when: (task, tuning) => (isLate(task, tuning) || hasManyChoices(task, tuning)) && task.round % 2 === 0,
    },
    {
      name: 'dominance',
      step: applyDominance,
      when: (task, tuning) => hasManyChoices(task, tuning) && task.round % 4 === 0,
    },
    { name: 'fixing', step: tighten, isNeeded: true, when: (task) => !task.guide },
    {
      name: 'group relaxation',
      step: relaxToGroup,
      when: (task, tuning) => isLate(task, tuning) && hasManyChoices(task, tuning),
    },
    { name: 'fixing', step: tighten, isNeeded: true, when: (task) => !task.guide },
    { name: 'dynamic programming', step: solveCore, isNeeded: true, when: (task) => !task.room },
    {
      name: 'profit rounding',
      step: roundProfits,
      isNeeded: true,
      when: (task, tuning) => isLate(task, tuning) || task.room === 'full',
    },
    { name: 'branching on size', step: splitLargest, isNeeded: true, when: (task) => task.room === 'stuck' },
  ];
