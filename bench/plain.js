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

async function warmUp() {
  for (const seed of range(20 * KINDS.length)) {
    const values = KINDS[seed % KINDS.length];
    const request = generate({
      shape: 'edgeless',
      values,
      count: 2000,
      most: 10 ** (3 + (seed % 5) / 2),
      seed: 1000 + seed,
    });
    await solve(JSON.parse(JSON.stringify({ ...request, options: { timeLimitMs: 50 } })));
  }
}

/** Neither side reads text, so the ratio is given twice: with one `JSON.parse` on each side, and with none. No proof counts as the limit. */
async function contest(cases) {
  await askCombo(generate({ shape: 'edgeless', count: 100 }));
  await warmUp();
  head('Instance', 'One parse, ms', 'knapgraph, ms', 'COMBO, ms');
  const results = [];
  for (const { name, kind, make } of cases) {
    const text = JSON.stringify({ ...make(), options: { timeLimitMs: LIMIT_MS } });
    const parseMs = await medianTime(3, () => JSON.parse(text));
    const request = JSON.parse(text);
    const { value: answer, ms } = await timed(() => solve(request));
    const combo = await askCombo(request);
    assertSound(request, answer, combo.profit);
    const proofs = [answer.status === 'optimal', combo.profit !== undefined];
    const ours = proofs[0] ? ms : LIMIT_MS;
    row(name, parseMs, proofs[0] ? ours : `no proof (${answer.stoppedBy})`, proofs[1] ? combo.ms : 'no proof');
    results.push({ kind, proofs, ratios: [(ours + parseMs) / (combo.ms + parseMs), ours / combo.ms] });
  }
  console.log();
  head('Kind', 'Instances', 'We proved', 'COMBO proved', "Our time over COMBO's, with a parse each", 'With none');
  for (const kind of [...new Set(cases.flatMap((own) => own.kind ?? [])), 'all']) {
    const own = results.filter((result) => kind === 'all' || result.kind === kind);
    row(
      kind,
      own.length,
      ...[0, 1].map((side) => own.filter(({ proofs }) => proofs[side]).length),
      ...[0, 1].map((way) => geometricMean(own.map(({ ratios }) => ratios[way]))),
    );
  }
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
      kind: spec.values,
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

/** The kind on which the linear bound is weakest. The library is not warmed up. */
export async function circle() {
  head('Seed, of 10,000 items with sizes up to 100,000', 'ms');
  for (const seed of range(10).map((index) => 500 + index)) {
    const request = generate({ shape: 'edgeless', values: 'circle', count: 10_000, most: 1e5, seed });
    const { value: answer, ms } = await timed(() => solve(request));
    assertSound(request, answer);
    row(seed, answer.status === 'optimal' ? ms : 'no proof');
  }
}
