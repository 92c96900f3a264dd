import assert from 'node:assert/strict';
import * as library from '../../dist/index.js';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { DEFAULT_STRATEGY } from '../../dist/search/index.js';
import { solve as solveInstance } from '../../dist/solver/solve.js';
import { now } from '../../dist/support/clock.js';

const ENDLESS = ['ejection chains', 'swaps', 'neighborhoods', 'neighboring periods', 'forests', 'tabu search'];

/** The usual tuning, with some of its numbers changed, by section. */
export function tuned(changes) {
  const sections = Object.entries(DEFAULT_STRATEGY.tuning).map(([name, numbers]) => [
    name,
    { ...numbers, ...changes[name] },
  ]);
  return Object.fromEntries(sections);
}

/** The names of the techniques that work on this kind of model. */
export const namesFor = (kind) =>
  new Set(
    DEFAULT_STRATEGY.schedule.flatMap(({ technique }) => ((technique.kind ?? kind) === kind ? technique.name : [])),
  );

/** A strategy of these techniques, each for two long turns. Its `turns` counts those by name. An unknown name is an error. */
function twoTurnsEach(names) {
  const turns = Object.fromEntries(names.map((name) => [name, 0]));
  const schedule = names.map((name) => {
    const { technique } =
      DEFAULT_STRATEGY.schedule.find((slot) => slot.technique.name === name) ??
      assert.fail(`There is no technique "${name}"`);
    const begin = () => {
      const play = technique.begin();
      return async (context) => void (turns[name]++, (await play(context)) && (await play(context)));
    };
    return { technique: { ...technique, begin }, share: ENDLESS.includes(name) ? 0.5 : 1e5 };
  });
  return { schedule, turns };
}

/** These techniques alone, with circuits of near-trees up to this width. */
export function alone(maxWidth, ...names) {
  const limits = { ...DEFAULT_STRATEGY.tuning.decompositions.later, maxWidth };
  return { ...twoTurnsEach(names), tuning: tuned({ decompositions: { first: limits, later: limits } }) };
}

/** The same for periods and networks, whose plain views still get the techniques for plain models. */
export function aloneAbovePlain(...names) {
  const { schedule, turns } = twoTurnsEach(names);
  return {
    schedule: [...schedule, ...DEFAULT_STRATEGY.schedule.filter(({ technique }) => technique.kind === 'plain')],
    turns,
  };
}

/** Fails unless each technique of such a strategy has had a turn, so that no fallback can pass a test for it. */
export function assertAllRan({ turns = {} }) {
  for (const [name, count] of Object.entries(turns)) assert.ok(count > 0, `"${name}" never ran`);
}

/** The same, and then branching, which ends the proof. */
export const only = (maxWidth, ...names) => alone(maxWidth, ...names, 'branching');

/** What is right must not depend on the clock, so a request has all the time that a busy machine could need. */
export const unhurried = (request) => ({ ...request, options: { timeLimitMs: 250_000, ...request.options } });

/** The library's functions, with no hurry unless the request sets a time limit. */
export const [solve, explain, frontier] = [library.solve, library.explain, library.frontier].map(
  (compute) => (request) => compute(unhurried(request)),
);

export const runWith = (strategy, run) => ({
  startedAt: now(),
  memoryBytes: 2 ** 30,
  strategy: { ...DEFAULT_STRATEGY, ...strategy },
  ...run,
});

/** Solves with a part of the strategy changed, or under circumstances of the test's own. */
export function solveWith(request, strategy, run = {}) {
  const instance = checkInstance(unhurried(request), 'solve', DEFAULT_LIMITS);
  return solveInstance(instance, runWith(strategy, run));
}

/** A test that calls `check` on every case. `check` throws, so that the first failure is the one reported. */
export function property(cases, check) {
  return async (t) => {
    let count = 0;
    for (const one of cases) await check(one, count++);
    t.ok(count > 0, `holds for ${count} cases`);
  };
}
