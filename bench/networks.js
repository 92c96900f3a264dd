// Connected selections: large ones, and those that are another problem in disguise.
import assert from 'node:assert/strict';
import { generate } from '../test/support/instances.js';
import { network } from '../test/support/networks.js';
import { assertSound } from '../test/support/oracle.js';
import { range } from '../test/support/random.js';
import { NETWORK_KINDS, requestOf, RESERVE_KINDS } from './kinds.js';
import { head, mebibytesOf, quantile, row, solveOverHttp, startService } from './measure.js';

const TURNS = 15;

export async function wideNetworks() {
  const service = await startService();
  head('5,000 items in 5 s', 'Gap, %');
  for (const [seed, kind] of NETWORK_KINDS.entries()) {
    const request = network({ ...kind, seed, count: 5000 });
    const answer = await solveOverHttp(service, request, 5000);
    assertSound(request, answer);
    row(Object.values(kind).join(' '), 100 * answer.gap);
  }
  console.log();
  head('Streets of 100,000 items in 10 s', 'ms', 'Gap, %', 'Peak MiB', 'Share of the profit after 60 s, %');
  const request = network({ ...NETWORK_KINDS[0], count: 100_000 });
  const short = await solveOverHttp(service, request, 10_000);
  const peak = mebibytesOf(service.child);
  const long = await solveOverHttp(service, request, 60_000);
  assertSound(request, short, long.profit);
  row('sparse', short.ms, 100 * short.gap, peak, (100 * short.profit) / long.profit);
  await service.stop();
}

export async function reserves() {
  const service = await startService();
  head('Parcels', 'Species', 'Proven of 3 seeds in 10 s', 'Median gap, %', 'Widest gap, %');
  for (const kind of RESERVE_KINDS) {
    const gaps = [];
    for (const request of range(3).map((seed) => requestOf({ ...kind, seed }))) {
      const answer = await solveOverHttp(service, request, 10_000);
      assertSound(request, answer);
      gaps.push(100 * answer.gap);
    }
    row(kind.count, kind.speciesCount, gaps.filter((gap) => gap === 0).length, quantile(gaps, 0.5), Math.max(...gaps));
  }
  await service.stop();
}

/** Each side has the same edges to read, and the median of its turns. A tree whose links run both ways equals one of arcs to its root. */
export async function rootedTrees() {
  const service = await startService();
  head('Graph', 'Items', 'Connected, ms', 'The constraint that it equals, ms', 'Ratio');
  for (const [shape, constraint, directed] of [
    ['in-tree', 'all-neighbors', true],
    ['in-tree', 'all-neighbors', false],
    ['dag', 'one-neighbor', true],
  ]) {
    for (const count of [1000, shape === 'dag' ? 10_000 : 100_000]) {
      const plain = generate({ shape, constraint, count });
      const tails = new Set(plain.graph.edges.map(([tail]) => tail));
      const roots = range(count).filter((id) => !tails.has(id));
      const requests = [{ ...plain, constraint: 'connected', roots, graph: { ...plain.graph, directed } }, plain];
      const answers = [[], []];
      for (const turn of range(2 * TURNS))
        answers[turn % 2].push(await solveOverHttp(service, requests[turn % 2], 60_000));
      assert.equal(answers[0][0].profit, answers[1][0].profit);
      const [own, other] = answers.map((list) =>
        quantile(
          list.map(({ ms }) => ms),
          0.5,
        ),
      );
      row(`${shape}${directed ? '' : ', both ways'}`, count, own, other, own / other);
    }
  }
  await service.stop();
}
