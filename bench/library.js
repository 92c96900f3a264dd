// Solves in this process, for the sections that need the search's counters or switch its techniques off.
import { checkInstance } from '../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../dist/instance/instance.js';
import { solve } from '../dist/solver/solve.js';
import { now } from '../dist/support/clock.js';

export const LIMIT_MS = 2000;

/** The answer, with the `counters` of each technique by its name. */
export async function solveCounting(request, without = []) {
  const options = { timeLimitMs: LIMIT_MS, statistics: true };
  const instance = checkInstance({ ...request, options }, 'solve', DEFAULT_LIMITS);
  const { memoryBytes } = DEFAULT_LIMITS;
  let counters;
  const answer = await solve(instance, {
    startedAt: now(),
    memoryBytes,
    without,
    onCounters: (own) => (counters = own),
  });
  return { profit: -Infinity, ...answer, counters, isProven: answer.stoppedBy === 'proof' };
}
