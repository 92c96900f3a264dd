import { limitCardinality } from './cardinality.js';
import { solveCore } from './core.js';
import { splitLump } from './lump.js';
import { roundProfits } from './rounding.js';
import type { Task, Technique } from './task.js';
import { tighten } from './tighten.js';
import { TUNING } from './tuning.js';

export const isLate = ({ round }: Task): boolean => round >= TUNING.lateRound;

/** One round at a task, from the top, until the task ends. */
export const SCHEDULE: { technique: Technique; when?: (task: Task) => boolean }[] = [
  { technique: tighten, when: (task) => !task.guide },
  { technique: splitLump },
  { technique: solveCore },
  { technique: limitCardinality, when: (task) => isLate(task) && task.round % 2 === 0 },
  { technique: roundProfits, when: isLate },
];
