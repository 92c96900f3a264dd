import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { ALL_TECHNIQUES } from '../../dist/solver/optimize.js';
import { solve } from '../../dist/solver/solve.js';
import { now } from '../../dist/support/meter.js';

/** The schedule with only these steps, and the branching that ends it. */
export const only = (maxWidth, ...names) => ({
  triesCapacityAlone: false,
  first: { ...ALL_TECHNIQUES.later, maxWidth },
  later: { ...ALL_TECHNIQUES.later, maxWidth },
  steps: ALL_TECHNIQUES.steps.filter(({ name }) => name === 'branching' || names.includes(name)),
});

/** Solves with some techniques switched off, or under circumstances of the test's own. */
export function solveWith(request, techniques, run = {}) {
  const instance = checkInstance({ options: { timeLimitMs: 200_000 }, ...request }, 'solve', DEFAULT_LIMITS);
  return solve(instance, { startedAt: now(), memoryBytes: 2 ** 30, ...run }, { ...ALL_TECHNIQUES, ...techniques });
}

/** A test that calls `check` on every case. `check` throws, so that the first failure is the one reported. */
export function property(cases, check) {
  return async (t) => {
    let count = 0;
    for (const one of cases) await check(one, count++);
    t.ok(count > 0, `holds for ${count} cases`);
  };
}
