import assert from 'node:assert/strict';
import * as library from '../../dist/index.js';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { translate } from '../../dist/model/translate.js';
import { DEFAULT_STRATEGY } from '../../dist/search/index.js';
import { solve as solveInstance } from '../../dist/solver/solve.js';
import { now } from '../../dist/support/clock.js';

const ENDLESS = [
  'ejection chains',
  'swaps',
  'neighborhoods',
  'neighboring periods',
  'forests',
  'guided forests',
  'tabu search',
];

/** By name, for the techniques that the test in hand has forced: in how many solves they have gained anything. */
const gains = new Map();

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

/** A line of the schedule that gives a technique two long turns. An unknown name is an error. */
function twoTurnsOf(name) {
  const { technique } =
    DEFAULT_STRATEGY.schedule.find((slot) => slot.technique.name === name) ??
    assert.fail(`There is no technique "${name}"`);
  const stateOf = ({ incumbent, model, residual }) => [incumbent.profit, incumbent.bound, model, residual];
  const begin = () => async (context) => {
    const [play, before] = [technique.begin(), stateOf(context)];
    if (await play(context)) await play(context);
    if (stateOf(context).some((own, place) => own !== before[place])) gains.set(name, (gains.get(name) ?? 0) + 1);
    return false;
  };
  return { technique: { ...technique, begin }, share: ENDLESS.includes(name) ? 0.5 : 1e5 };
}

/** These techniques alone, with circuits of near-trees up to this width. */
export function alone(maxWidth, ...forced) {
  const limits = { ...DEFAULT_STRATEGY.tuning.decompositions.later, maxWidth };
  const tuning = tuned({ decompositions: { first: limits, later: limits } });
  return { schedule: forced.map(twoTurnsOf), tuning, forced };
}

/** The same for periods and networks, whose plain views still get the techniques for plain models. */
export function aloneAbovePlain(...forced) {
  const plain = DEFAULT_STRATEGY.schedule.filter(({ technique }) => technique.kind === 'plain');
  return { schedule: [...forced.map(twoTurnsOf), ...plain], forced };
}

/** The same, and then branching, which ends the proof. */
export const only = (maxWidth, ...forced) => ({ ...alone(maxWidth, ...forced, 'branching'), forced });

/** Ends a test. It fails unless each technique that it has forced has gained something, so no fallback passes it for them. */
export function assertForcedGained() {
  const idle = [...gains].filter(([, count]) => count === 0).map(([name]) => name);
  gains.clear();
  assert.deepEqual(idle, [], `These gained nothing: ${idle}`);
}

/** What is right must not depend on the clock, so a request has all the time that a busy machine could need. */
export const unhurried = (request) => ({ ...request, options: { timeLimitMs: 250_000, ...request.options } });

/** The library's functions, with no hurry unless the request sets a time limit. */
export const [solve, explain, frontier] = [library.solve, library.explain, library.frontier].map(
  (compute) => (request) => compute(unhurried(request)),
);

export const modelOf = (request) => translate(checkInstance(request, 'solve', DEFAULT_LIMITS)).model;

export const runWith = (strategy, run) => ({
  startedAt: now(),
  memoryBytes: 2 ** 30,
  strategy: { ...DEFAULT_STRATEGY, ...strategy },
  ...run,
});

/** Solves with a part of the strategy changed, or under circumstances of the test's own. */
export function solveWith(request, strategy, run = {}) {
  const instance = checkInstance(unhurried(request), 'solve', DEFAULT_LIMITS);
  for (const name of strategy?.forced ?? []) gains.set(name, gains.get(name) ?? 0);
  return solveInstance(instance, runWith(strategy, run));
}

/** A test that calls `check` on every case. `check` throws, so that the first failure is the one reported. */
export function property(cases, check) {
  return async (t) => {
    let count = 0;
    gains.clear();
    for (const one of cases) await check(one, count++);
    assertForcedGained();
    t.ok(count > 0, `holds for ${count} cases`);
  };
}
