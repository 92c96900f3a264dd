// knapgraph over HTTP beside the general solvers, on the same instances.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { CONSTRAINTS, generate, withExtras } from '../test/support/instances.js';
import { assertSound } from '../test/support/oracle.js';
import { assertSoundPlan } from '../test/support/plans.js';
import { range } from '../test/support/random.js';
import { assertSoundWays } from '../test/support/ways.js';
import { GRAPH_KINDS, NETWORK_KINDS, PLANNER_KINDS, requestOf, ROADMAP_KINDS, TRAIN_KINDS } from './kinds.js';
import { geometricMean, head, post, row, solveOverHttp, startBareRoute, startService } from './measure.js';
import { startHighs } from './native-highs.js';
import { startCpSat, startScip } from './native-peers.js';
import { askPeer, WARM_UPS } from './peer.js';
import { plotProofs } from './plot.js';

function grid(shapes, kinds, count) {
  return shapes.flatMap((shape) =>
    CONSTRAINTS.flatMap((constraint) => kinds.map((values) => ({ shape, constraint, values, count }))),
  );
}

const inClasses = (count) =>
  grid(['tree', 'deep-tree', 'deep-in-tree', 'cograph', 'msp'], ['uncorrelated', 'strong', 'subset-sum'], count);

/** Each list of extras on each kind of graph. */
const withEach = (...lists) => lists.flatMap((extras) => GRAPH_KINDS.map((kind) => ({ ...kind, count: 1000, extras })));

const allPeers = () => [startHighs(), startScip(), startCpSat()];

/** The service, with the warm-up of a peer. */
async function startOurs() {
  const service = await startService({ KNAPGRAPH_THREADS: 1 });
  const solve = async (request, limitMs) => ({
    profit: -Infinity,
    ...(await solveOverHttp(service, request, limitMs)),
  });
  for (const request of WARM_UPS) await solve(request, 2000);
  return { title: 'knapgraph', solve, stop: service.stop };
}

/** The solvers take turns instance by instance, and each sees an instance once. */
async function contest(specs, peers, limitMs, { epsilon, afterEach } = {}) {
  const requests = specs.map((spec, seed) => ({ ...requestOf({ ...spec, seed }), options: { epsilon } }));
  const solvers = [await startOurs(), ...peers];
  const names = solvers.map(({ title }) => title);
  const results = [];
  for (const request of requests) {
    const answers = [await solvers[0].solve(request, limitMs)];
    for (const peer of peers) answers.push(await askPeer(peer, request, limitMs));
    await afterEach?.(request);
    results.push(answers);
  }
  for (const solver of solvers) await solver.stop();

  head('Instance', ...names.map((name) => `${name}, ms`));
  for (const [index, answers] of results.entries()) {
    const [ours] = answers;
    if (ours.selected)
      (ours.modes ? assertSoundWays : ours.placed ? assertSoundPlan : assertSound)(requests[index], ours);
    for (const { profit, isProven } of answers) {
      const isAgreed =
        profit <= (ours.bound ?? -Infinity) && !(isProven && profit * (1 + 2 * (epsilon ?? 0)) < ours.profit);
      assert.ok(
        isAgreed,
        `On instance ${index}, a profit of ${profit} contradicts our ${ours.profit} to ${ours.bound}`,
      );
    }
    row(
      Object.values(specs[index]).join(' '),
      ...answers.map(({ ms, isProven, profit }) => (isProven ? ms : `no proof, profit ${profit}`)),
    );
  }

  console.log(`\nA solver with no proof counts as ${limitMs} ms.\n`);
  head(
    'Solver',
    `Proven of ${specs.length}`,
    'Geometric mean, ms',
    'Times ours',
    'Slowest, ms',
    'Proved sooner than we did',
    'Found more profit',
    'Most ahead, %',
  );
  const series = names.map((name, solver) => {
    const answers = results.map((answers) => answers[solver]);
    const count = (test) => results.filter((answers) => test(answers[solver], answers[0])).length;
    row(
      name,
      count(({ isProven }) => isProven),
      geometricMean(answers.map(({ ms }) => ms)),
      geometricMean(results.map((answers) => answers[solver].ms / answers[0].ms)),
      Math.max(...answers.map(({ ms }) => ms)),
      count((theirs, ours) => theirs.isProven && theirs.ms < ours.ms),
      count((theirs, ours) => theirs.profit > ours.profit),
      Math.max(...results.map((answers) => 100 * (answers[solver].profit / answers[0].profit - 1) || 0)),
    );
    return { name, times: answers.filter(({ isProven }) => isProven).map(({ ms }) => ms) };
  });
  const overFastest = results.map(([ours, ...theirs]) => Math.min(...theirs.map(({ ms }) => ms)) / ours.ms);
  if (peers.length > 1)
    console.log(
      `\nThe fastest peer on each instance takes ${geometricMean(overFastest).toPrecision(2)} times our time.`,
    );
  return series;
}

/** The bare route gets each request too. Like knapgraph, it is warmed up, and has waited through a peer's turn. */
export async function race() {
  const [specs, bare, bareTimes] = [inClasses(1000), await startBareRoute(), []];
  for (const request of WARM_UPS) await solveOverHttp(bare, request, 2000);
  const afterEach = async (request) =>
    bareTimes.push((await post(`${bare.url}/v1/solve`, JSON.stringify(request), 'application/json')).ms);
  const series = await contest(specs, allPeers(), 5000, { afterEach });
  await bare.stop();
  const [bareMs, ourMs] = [bareTimes, series[0].times].map(geometricMean);
  console.log(
    `A bare route takes ${bareMs.toPrecision(2)} ms, and we take ${(ourMs / bareMs).toPrecision(2)} times that.`,
  );
  writeFileSync(new URL('race.svg', import.meta.url), plotProofs(series, specs.length, 5000));
}

export const speed = () => contest(inClasses(10_000), [startHighs()], 10_000);

export const general = () =>
  contest(
    grid(['band', 'dag', 'digraph', 'dense-dag'], ['uncorrelated', 'weak', 'strong'], 2000),
    [startHighs()],
    10_000,
  );

export function rules() {
  const conflicts = ['tree', 'cograph', 'band', 'hubs'].map((shape) => ({
    shape,
    constraint: 'conflict',
    values: 'weak',
    count: 1000,
  }));
  const lists = [['conflicts'], ['groups'], ['alternatives'], ['quantities'], ['conflicts', 'groups', 'alternatives']];
  return contest([...withEach(...lists), ...conflicts], [startHighs()], 10_000);
}

export const budgets = () => contest(withEach(['two-budgets'], ['floor'], ['quotas']), [startHighs()], 10_000);

export const manyBudgets = () =>
  contest(withEach(['five-budgets'], ['teams'], ['teams', 'floor', 'conflicts', 'alternatives']), [startHighs()], 3000);

/** With few items for each budget, the relaxation says little, so these are no easier than large ones. */
export const planners = () => contest(PLANNER_KINDS, allPeers(), 2000);

/** Every solver stops at a gap of 0.5 %. */
export function roadmaps() {
  const sizes = [
    [40, 4],
    [100, 4],
    [100, 8],
  ];
  const specs = sizes.flatMap(([count, periodCount]) => ROADMAP_KINDS.map((kind) => ({ ...kind, count, periodCount })));
  return contest(specs, allPeers(), 5000, { epsilon: 0.005 });
}

/** Ten seeds of the small release trains, with a lag and without, to a proof. */
export const trains = () =>
  contest(
    range(10).flatMap(() => TRAIN_KINDS.slice(0, 2)),
    allPeers(),
    5000,
  );

/** The same with modes and long items. */
export const flexibleTrains = () =>
  contest(
    range(10).flatMap(() => TRAIN_KINDS.slice(0, 2).map((kind) => ({ ...kind, hasModes: true }))),
    allPeers(),
    5000,
  );

/** Every solver stops at a gap of 1 %. */
export function networks() {
  const specs = [100, 300].flatMap((count) => NETWORK_KINDS.map((kind) => ({ ...kind, count })));
  return contest(specs, allPeers(), 5000, { epsilon: 0.01 });
}

/** Each side is the least of five tries. */
export async function looseBudget() {
  const ours = await startOurs();
  head('1,000 items', 'No budget, ms', 'One that does not bind, ms', 'Ratio');
  for (const [seed, spec] of withEach([]).entries()) {
    const plain = generate({ ...spec, seed });
    const times = [[], []];
    for (let tries = 0; tries < 5; tries++) {
      times[0].push((await ours.solve(plain, 10_000)).ms);
      times[1].push((await ours.solve(withExtras(plain, ['loose-budget']), 10_000)).ms);
    }
    const [without, beside] = times.map((list) => Math.min(...list));
    row(spec.shape, without, beside, beside / without);
  }
  await ours.stop();
}
