// knapgraph over HTTP beside the general solvers, on the same instances.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { CONSTRAINTS, generate } from '../test/support/instances.js';
import { assertSound } from '../test/support/oracle.js';
import { startService } from '../test/support/processes.js';
import { geometricMean, head, mebibytesOf, row, solveOverHttp } from './measure.js';
import { Peer, WARM_UPS } from './peer.js';
import { plotProofs } from './plot.js';

const ALL_PEERS = ['HiGHS', 'SCIP', 'CP-SAT'];

function grid(shapes, kinds, count) {
  return shapes.flatMap((shape) =>
    CONSTRAINTS.flatMap((constraint) => kinds.map((values) => ({ shape, constraint, values, count }))),
  );
}

const inClasses = (count) =>
  grid(['tree', 'deep-tree', 'deep-in-tree', 'cograph', 'msp'], ['uncorrelated', 'strong', 'subset-sum'], count);

/** The service, with the face and the warm-up of a peer. */
async function startOurs() {
  const service = await startService({ KNAPGRAPH_THREADS: 1 });
  const solve = (request, limitMs) => solveOverHttp(service, request, limitMs);
  for (const request of WARM_UPS) await solve(request, 2000);
  return {
    solve,
    stop: service.stop,
    get peakMebibytes() {
      return mebibytesOf(service.child);
    },
  };
}

async function contest(specs, peerNames, limitMs) {
  const requests = specs.map((spec, seed) => generate({ ...spec, seed }));
  const names = ['knapgraph', ...peerNames.map((name) => `${name} (Wasm)`)];
  const results = specs.map(() => []);
  const peaks = [];
  // One solver at a time has the machine, so that none runs beside another's compiling or collecting.
  for (const peerName of [undefined, ...peerNames]) {
    const solver = peerName ? new Peer(peerName) : await startOurs();
    for (const [index, request] of requests.entries()) results[index].push(await solver.solve(request, limitMs));
    peaks.push(solver.peakMebibytes);
    await solver.stop();
  }

  head('Instance', ...names.map((name) => `${name}, ms`));
  for (const [index, answers] of results.entries()) {
    const [ours] = answers;
    assertSound(requests[index], ours);
    for (const { profit, isProven } of answers)
      assert.ok(profit <= ours.bound && (!isProven || profit >= ours.profit), 'The solvers disagree');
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
      peaks[solver],
    );
    return { name, times: answers.filter(({ isProven }) => isProven).map(({ ms }) => ms) };
  });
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
