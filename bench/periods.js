// Plans over periods: large ones cut short, how time and memory grow, and what a single period costs.
import { generate } from '../test/support/instances.js';
import { assertSoundPlan, roadmap } from '../test/support/plans.js';
import { ROADMAP_KINDS } from './kinds.js';
import { geometricMean, head, mebibytesOf, row, solveOverHttp, startService } from './measure.js';

const nameOf = ({ shape, values, worth = 'linear', extras = [], lag }) =>
  [shape, values, worth, ...extras, ...(lag ? ['lag'] : [])].join(' ');

export async function longRoadmaps() {
  const service = await startService();
  head('2,000 items in 12 periods', 'ms, of 10,000', 'Gap, %', 'Share of that profit after 1 s, %');
  for (const [seed, kind] of ROADMAP_KINDS.entries()) {
    const request = roadmap({ ...kind, seed, count: 2000, periodCount: 12 });
    const [short, long] = [await solveOverHttp(service, request, 1000), await solveOverHttp(service, request, 10_000)];
    for (const answer of [short, long]) assertSoundPlan(request, answer);
    row(nameOf(kind), long.ms, 100 * long.gap, (100 * short.profit) / long.profit);
  }
  await service.stop();
}

/** Each request goes to a fresh service, whose peak includes what it holds when idle. */
export async function periodsGrowth() {
  head(
    'To a gap of 2 %',
    ...['2,000 × 10', '20,000 × 10', '2,000 × 100'].flatMap((size) => [`${size}: ms`, 'peak MiB']),
  );
  for (const kind of ROADMAP_KINDS) {
    const cells = [];
    for (const [count, periodCount] of [
      [2000, 10],
      [20_000, 10],
      [2000, 100],
    ]) {
      const service = await startService({ KNAPGRAPH_THREADS: 1, KNAPGRAPH_WARM_UP_MS: 1000 });
      const request = { ...roadmap({ ...kind, count, periodCount }), options: { epsilon: 0.02 } };
      const answer = await solveOverHttp(service, request, 30_000);
      assertSoundPlan(request, answer);
      cells.push(answer.gap <= 0.02 ? answer.ms : `gap ${(100 * answer.gap).toFixed(1)} %`, mebibytesOf(service.child));
      await service.stop();
    }
    row(nameOf(kind), ...cells);
  }
}

/** Each side is the least of five tries, in turns. */
export async function onePeriod() {
  const service = await startService();
  head('Items', 'No periods, ms', 'One period, ms', 'Ratio');
  for (const count of [1000, 100_000]) {
    const pairs = [];
    for (const shape of ['tree', 'cograph', 'msp', 'dag']) {
      const { capacity, ...request } = generate({ shape, count });
      const least = [Infinity, Infinity];
      for (let tries = 0; tries < 10; tries++) {
        const limits = tries % 2 ? { periods: [{ name: 1, capacity }] } : { capacity };
        least[tries % 2] = Math.min(
          least[tries % 2],
          (await solveOverHttp(service, { ...request, ...limits }, 10_000)).ms,
        );
      }
      pairs.push(least);
    }
    const [without, within] = [0, 1].map((side) => geometricMean(pairs.map((pair) => pair[side])));
    row(count, without, within, within / without);
  }
  await service.stop();
}
