import assert from 'node:assert/strict';
import * as library from '../../dist/index.js';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { ALL_TECHNIQUES } from '../../dist/solver/optimize.js';
import { solve as solveInstance } from '../../dist/solver/solve.js';
import { now } from '../../dist/support/clock.js';

/** A schedule of these techniques, each for two turns. An unknown name is an error. */
function twoTurnsEach(schedule, names) {
  return names.map((name) => {
    const { technique } =
      schedule.find((entry) => entry.technique.name === name) ?? assert.fail(`There is no technique "${name}"`);
    const begin = () => {
      const play = technique.begin();
      return async (turn) => void ((await play(turn)) && (await play(turn)));
    };
    const isEndless = [
      'annealing',
      'swaps',
      'neighborhoods',
      'neighboring periods',
      'forests',
      'tabu search',
      'overstepping',
    ].includes(name);
    return { technique: { ...technique, begin }, share: isEndless ? 0.5 : 1e5 };
  });
}

/** These techniques alone, with long turns. */
export function alone(maxWidth, ...names) {
  const limits = { ...ALL_TECHNIQUES.later, maxWidth };
  return {
    first: limits,
    later: limits,
    schedule: twoTurnsEach(ALL_TECHNIQUES.schedule, names),
    without: ['capacity alone'],
  };
}

export const aloneOverPeriods = (...names) => ({ periodSchedule: twoTurnsEach(ALL_TECHNIQUES.periodSchedule, names) });

export const aloneInNetworks = (...names) => ({ networkSchedule: twoTurnsEach(ALL_TECHNIQUES.networkSchedule, names) });

/** The same, and then branching, which ends the proof. */
export const only = (maxWidth, ...names) => alone(maxWidth, ...names, 'branching');

/** What is right must not depend on the clock, so a request has all the time that a busy machine could need. */
export const unhurried = (request) => ({ ...request, options: { timeLimitMs: 250_000, ...request.options } });

/** The library's functions, with no hurry unless the request sets a time limit. */
export const [solve, explain, frontier] = [library.solve, library.explain, library.frontier].map(
  (compute) => (request) => compute(unhurried(request)),
);

/** Solves with some techniques switched off, or under circumstances of the test's own. */
export function solveWith(request, techniques, run = {}) {
  const instance = checkInstance(unhurried(request), 'solve', DEFAULT_LIMITS);
  return solveInstance(
    instance,
    { startedAt: now(), memoryBytes: 2 ** 30, without: techniques?.without, ...run },
    { ...ALL_TECHNIQUES, ...techniques },
  );
}

/** A test that calls `check` on every case. `check` throws, so that the first failure is the one reported. */
export function property(cases, check) {
  return async (t) => {
    let count = 0;
    for (const one of cases) await check(one, count++);
    t.ok(count > 0, `holds for ${count} cases`);
  };
}
