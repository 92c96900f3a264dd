// knapgraph over HTTP beside the general solvers, one after the other on the same instances.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { CONSTRAINTS, generate } from '../test/support/instances.js';
import { assertSound } from '../test/support/oracle.js';
import { startService } from '../test/support/processes.js';
import { geometricMean, head, mebibytesOf, row, solveOverHttp } from './measure.js';
import { Peer } from './peer.js';
import { plotProofs } from './plot.js';

const ALL_PEERS = ['HiGHS', 'SCIP', 'CP-SAT'];

function grid(shapes, kinds, count) {
  return shapes.flatMap((shape) =>
    CONSTRAINTS.flatMap((constraint) => kinds.map((values) => ({ shape, constraint, values, count }))),
  );
}

const inClasses = (count) =>
  grid(['tree', 'deep-tree', 'deep-in-tree', 'cograph', 'msp'], ['uncorrelated', 'strong', 'subset-sum'], count);

async function contest(specs, peerNames, limitMs) {
  const service = await startService({ KNAPGRAPH_THREADS: 1 });
  const peers = peerNames.map((name) => new Peer(name));
  const names = ['knapgraph', ...peerNames.map((name) => `${name} (Wasm)`)];
  const results = [];
  for (const seed of [1, 2, 3]) await solveOverHttp(service, generate({ shape: 'tree', count: 300, seed }), 2000);
  head('Instance', ...names.map((name) => `${name}, ms`));
  for (const [seed, spec] of specs.entries()) {
    const request = generate({ ...spec, seed });
    const answers = [await solveOverHttp(service, request, limitMs)];
    for (const peer of peers) answers.push(await peer.solve(request, limitMs));
    const [ours] = answers;
    assertSound(request, ours);
    for (const { profit, isProven } of answers)
      assert.ok(profit <= ours.bound && (!isProven || profit >= ours.profit), 'The solvers disagree');
    row(
      Object.values(spec).join(' '),
      ...answers.map(({ ms, isProven, profit }) => (isProven ? ms : `no proof, profit ${profit}`)),
    );
    results.push(answers);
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
    'Peak MiB',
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
      solver === 0 ? mebibytesOf(service.child) : peers[solver - 1].peakMebibytes,
    );
    return { name, times: answers.filter(({ isProven }) => isProven).map(({ ms }) => ms) };
  });
  for (const solver of [service, ...peers]) await solver.stop();
  return series;
}

export async function race() {
  const specs = inClasses(1000);
  writeFileSync(
    new URL('race.svg', import.meta.url),
    plotProofs(await contest(specs, ALL_PEERS, 5000), specs.length, 5000),
  );
}

export const speed = () => contest(inClasses(10_000), ALL_PEERS, 10_000);

export const general = () =>
  contest(grid(['band', 'dag', 'digraph', 'dense-dag'], ['uncorrelated', 'weak', 'strong'], 2000), ['HiGHS'], 10_000);
