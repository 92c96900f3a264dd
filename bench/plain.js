// Plain knapsacks: the warm library beside COMBO, in turns.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../dist/index.js';
import { generate, HARD_VALUES } from '../test/support/instances.js';
import { assertSound } from '../test/support/oracle.js';
import { range, seeded } from '../test/support/random.js';
import { launchPeer } from './launcher.js';
import { geometricMean, head, medianTime, row, timed } from './measure.js';

const LIMIT_MS = 5000;
const KINDS = ['uncorrelated', 'weak', 'strong', 'subset-sum', ...Object.keys(HARD_VALUES)];

/** The executable reads the item count, the capacity and each profit and size. It prints the optimum and its milliseconds. */
async function askCombo({ capacity, items }) {
  const input = [items.length, capacity, ...items.flatMap(({ profit, size }) => [profit, size])].join(' ');
  const { stdout, status } = await launchPeer(process.env.COMBO_PATH, [], { input, timeout: LIMIT_MS + 200 });
  const [profit, ms] = stdout.split(' ').map(Number);
  return status === 0 && ms < LIMIT_MS ? { profit, ms } : { ms: LIMIT_MS };
}

/** COMBO reads nothing in its time, so it is charged one `JSON.parse`. A solver with no proof counts as the limit. */
async function contest(cases) {
  await askCombo(generate({ shape: 'edgeless', count: 100 }));
  for (const seed of range(20 * KINDS.length)) {
    const spec = {
      shape: 'edgeless',
      values: KINDS[seed % KINDS.length],
      count: 2000,
      most: 10 ** (3 + (seed % 5) / 2),
    };
    await solve(
      JSON.parse(JSON.stringify({ ...generate({ ...spec, seed: 1000 + seed }), options: { timeLimitMs: 50 } })),
    );
  }
  head('Instance', 'knapgraph, ms', 'COMBO and one parse, ms', 'Ratio');
  const results = [];
  for (const { name, make } of cases) {
    const text = JSON.stringify({ ...make(), options: { timeLimitMs: LIMIT_MS } });
    const parseMs = await medianTime(3, () => JSON.parse(text));
    const request = JSON.parse(text);
    const { value: ours, ms } = await timed(() => solve(request));
    const theirs = await askCombo(request);
    assertSound(request, ours, theirs.profit);
    const proofs = [ours.status === 'optimal', theirs.profit !== undefined];
    const times = [proofs[0] ? ms : LIMIT_MS, theirs.ms + parseMs];
    row(
      name,
      proofs[0] ? times[0] : `no proof (${ours.stoppedBy})`,
      proofs[1] ? times[1] : 'no proof',
      times[0] / times[1],
    );
    results.push({ proofs, ratio: times[0] / times[1] });
  }
  console.log();
  head('Instances', 'We proved', 'COMBO proved', "Our time over COMBO's, geometric mean");
  const proven = (side) => results.filter(({ proofs }) => proofs[side]).length;
  row(results.length, proven(0), proven(1), geometricMean(results.map(({ ratio }) => ratio)));
}

function isSet(...names) {
  const missing = names.filter((name) => !process.env[name]);
  if (missing.length > 0) console.log(`Skipped: set ${missing.join(' and ')}, as docs/performance.md describes.`);
  return missing.length === 0;
}

export async function pisinger() {
  if (!isSet('COMBO_PATH')) return;
  const specs = KINDS.flatMap((values) =>
    [1000, 10_000].flatMap((count) => [1e3, 1e4, 1e5].map((most) => ({ values, count, most }))),
  );
  await contest(
    specs.map((spec, seed) => ({
      name: Object.values(spec).join(' '),
      make: () => generate({ shape: 'edgeless', ...spec, seed }),
    })),
  );
}

function readJooken(name) {
  const [count, ...numbers] = readFileSync(join(process.env.JOOKEN_PATH, name, 'test.in'), 'utf8')
    .trim()
    .split(/\s+/)
    .map(Number);
  return {
    constraint: 'all-neighbors',
    capacity: numbers[3 * count],
    items: range(count).map((id) => ({ id, size: numbers[3 * id + 2], profit: numbers[3 * id + 1] })),
  };
}

export async function jooken() {
  if (!isSet('COMBO_PATH', 'JOOKEN_PATH')) return;
  const names = seeded(1).shuffle(readdirSync(process.env.JOOKEN_PATH).sort()).slice(0, 40);
  await contest(names.map((name) => ({ name, make: () => readJooken(name) })));
}
