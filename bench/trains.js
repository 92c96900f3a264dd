// Release trains that are too large for a proof: beside the peers, in another order of rows, and at ten times the size.
import { train } from '../test/support/plans.js';
import { range, seeded } from '../test/support/random.js';
import { assertSoundWays, flexibleTrain } from '../test/support/ways.js';
import { TRAIN_KINDS } from './kinds.js';
import { head, mebibytesOf, row, solveOverHttp, startService } from './measure.js';
import { startHighs } from './native-highs.js';
import { startCpSat, startScip } from './native-peers.js';
import { askPeer } from './peer.js';

export async function longTrains() {
  const [service, peers] = [await startService(), [startHighs(), startScip(), startCpSat()]];
  head(
    'Items',
    'Lag',
    'Ours in 0.5 s, % above the best peer in 5 s',
    'Gap after 2 s, %',
    'Spread over 3 orders of rows, %',
  );
  for (const kind of TRAIN_KINDS.slice(2)) {
    const request = train(kind);
    const quick = await solveOverHttp(service, request, 500);
    const [theirs, answers] = [[], []];
    for (const peer of peers) theirs.push((await askPeer(peer, request, 5000)).profit);
    for (const seed of range(3))
      answers.push(await solveOverHttp(service, { ...request, items: seeded(seed).shuffle([...request.items]) }, 2000));
    const profits = answers.map(({ profit }) => profit);
    row(
      kind.count,
      kind.lag,
      100 * (quick.profit / Math.max(...theirs) - 1),
      100 * answers[0].gap,
      100 * (1 - Math.min(...profits) / Math.max(...profits)),
    );
  }
  for (const solver of [service, ...peers]) await solver.stop();
}

/** Each request goes to a fresh service, whose peak includes what it holds when idle. */
export async function trainsGrowth() {
  head(
    'To a gap of 3 %, in 8 sprints',
    ...['400 items, 8 teams', '4,000 items, 80 teams'].flatMap((size) => [`${size}: ms`, 'peak MiB']),
  );
  for (const [title, make] of Object.entries({ Plain: train, 'With modes and long items': flexibleTrain })) {
    const cells = [];
    for (const scale of [1, 10]) {
      const service = await startService({ KNAPGRAPH_THREADS: 1 });
      const request = {
        ...make({ count: 400 * scale, teamCount: 8 * scale, periodCount: 8 }),
        options: { epsilon: 0.03 },
      };
      const answer = await solveOverHttp(service, request, 30_000);
      assertSoundWays(request, answer);
      cells.push(answer.gap <= 0.03 ? answer.ms : `gap ${(100 * answer.gap).toFixed(1)} %`, mebibytesOf(service.child));
      await service.stop();
    }
    row(title, ...cells);
  }
}
