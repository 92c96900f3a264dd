// The second week: a plan that changes little, goals in order, and what its limits and items are worth.
import assert from 'node:assert/strict';
import { geometricMean, head, post, quantile, row, solveOverHttp, startService } from './measure.js';
import { range, seeded } from '../test/support/random.js';
import { roadmap, train } from '../test/support/plans.js';
import { flexibleTrain } from '../test/support/ways.js';
import { ROADMAP_KINDS, TRAIN_KINDS } from './kinds.js';
import { startHighs } from './native-highs.js';
import { startCpSat, startScip } from './native-peers.js';
import { programsOfReplan } from './program.js';

const MIDDLE = TRAIN_KINDS[2];
const NEXT_WEEK_MS = 3000;
const explainOverHttp = ({ url }, request, timeLimitMs) =>
  post(`${url}/v1/explain`, JSON.stringify({ ...request, options: { timeLimitMs } }), 'application/json');

/** An estimate grows by so many points. */
function grown(request, id, points) {
  const { size, uses } = request.items[id];
  const item = { ...request.items[id], size: size + points, uses: { [Object.keys(uses)[0]]: size + points } };
  return { ...request, items: request.items.with(id, item) };
}

export async function replans() {
  const service = await startService();
  const answers = [];
  for (const seed of range(4)) {
    const request = train({ ...MIDDLE, seed });
    const { selected, placed } = await solveOverHttp(service, request, 1000);
    for (const id of seeded(seed)
      .shuffle([...selected])
      .slice(0, 5)) {
      const next = { ...grown(request, id, 2), baseline: { selected, placed }, goals: [{ minimize: 'changes' }] };
      answers.push(await solveOverHttp(service, next, 2000));
    }
  }
  const times = answers.map(({ ms }) => ms);
  head('One estimate grows', 'Fewest changes proven', 'Median, ms', 'Slowest, ms', 'Most changes');
  row(
    answers.length,
    answers.filter(({ isProven }) => isProven).length,
    quantile(times, 0.5),
    Math.max(...times),
    Math.max(...answers.map(({ changes }) => changes.length)),
  );

  console.log();
  head('A margin of 2 points in each sprint', 'Gain, %', 'Short of a solve of 10 s, %');
  const request = train(MIDDLE);
  const margins = Object.keys(request.periods[0].budgets).map((budget) => ({ budget, by: 2 }));
  const answer = await explainOverHttp(service, { ...request, margins, about: [] }, 3000);
  for (const { budget, profit } of answer.margins) {
    const periods = request.periods.map((own) => ({
      ...own,
      budgets: { ...own.budgets, [budget]: { atMost: own.budgets[budget].atMost + 2 } },
    }));
    const long = await solveOverHttp(service, { ...request, periods }, 10_000);
    row(budget, 100 * (profit / answer.profit - 1), 100 * (1 - profit / long.profit));
  }

  console.log();
  head('200 flips of 300 items in 2 s', 'With a selection and a bound', 'Impossible', 'Proven');
  const plan = roadmap({ ...ROADMAP_KINDS[0], count: 300, periodCount: 6 });
  const { selected, placed, status } = await solveOverHttp(service, plan, 10_000);
  const { flips } = await explainOverHttp(
    service,
    { ...plan, baseline: { selected, placed }, about: range(200) },
    2000,
  );
  const count = (test) => flips.filter(test).length;
  row(
    status,
    count(({ profit, bound }) => profit <= bound),
    count((flip) => flip.status === 'infeasible'),
    count((flip) => flip.status === 'optimal'),
  );
  await service.stop();
}

/** One estimate in twelve has grown since the plan was made. The goals are the fewest changes, and then the most profit. */
async function weekAfter(service, kind, seed) {
  const request = flexibleTrain({ ...kind, seed });
  const { selected, placed, modes } = await solveOverHttp(service, { ...request, options: { workLimit: 20 } }, 10_000);
  const { int, chance } = seeded(seed);
  const items = request.items.map((item) => {
    const growth = chance(1 / 12) ? int(1, 3) * item.duration : 0;
    const grow = ({ name, size }) => ({ name, size: size + growth, uses: { [name]: size + growth } });
    return { ...item, modes: item.modes.map(grow) };
  });
  const goals = [{ minimize: 'changes' }, { maximize: 'profit' }];
  return { ...request, items, baseline: { selected, placed, modes }, goals };
}

async function askGoalAfterGoal(peer, request) {
  const { keeping, earningOf } = programsOfReplan(request);
  const first = await peer.solve(keeping, NEXT_WEEK_MS);
  if (!first.isProven) return first;
  const second = await peer.solve(earningOf(first.profit), NEXT_WEEK_MS - first.ms);
  return { ...second, ms: first.ms + second.ms, changeCount: request.baseline.selected.length - first.profit };
}

/** Only the plans that some peer proves count towards the times. */
export async function nextWeek() {
  const [service, peers] = [await startService(), [startHighs(), startScip(), startCpSat()]];
  head('Items', 'Plans', 'We prove', 'A peer proves', 'Ours, ms', 'Fastest peer, ms', 'Ratio', 'Worst ratio');
  for (const count of new Set(TRAIN_KINDS.map((kind) => kind.count))) {
    const results = [];
    for (const kind of TRAIN_KINDS.filter((own) => own.count === count)) {
      for (const seed of range(count > MIDDLE.count ? 2 : 5)) {
        const request = await weekAfter(service, kind, seed);
        const [ours, proofs] = [await solveOverHttp(service, request, NEXT_WEEK_MS), []];
        for (const peer of peers) proofs.push(await askGoalAfterGoal(peer, request));
        const [theirs] = proofs.filter(({ isProven }) => isProven).sort((a, b) => a.ms - b.ms);
        if (theirs && ours.isProven)
          assert.deepEqual([ours.changes.length, ours.profit], [theirs.changeCount, theirs.profit]);
        results.push({ ours, theirs });
      }
    }
    const raced = results.filter(({ theirs }) => theirs);
    const ratios = raced.map(({ ours, theirs }) => theirs.ms / ours.ms);
    const means = ['ours', 'theirs'].map((side) => geometricMean(raced.map((result) => result[side].ms)));
    const provenCount = results.filter(({ ours }) => ours.isProven).length;
    row(count, results.length, provenCount, raced.length, ...means, geometricMean(ratios), Math.min(...ratios));
  }
  for (const solver of [service, ...peers]) await solver.stop();
}
