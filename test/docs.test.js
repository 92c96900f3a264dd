import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { plotProofs } from '../bench/plot.js';
import { explain, solve } from '../dist/index.js';
import { HEADINGS } from '../dist/input/table/vocabulary.js';
import { readSettings } from '../dist/service/settings.js';
import { assertExact } from './support/oracle.js';
import { findProgram, knapgraph, MAIN, ROOT, run, scratchFolder, startService } from './support/processes.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

/** A line with only an ellipsis stands for any lines. */
const patternOf = (shown) =>
  new RegExp(`^${shown.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/^…\n/gm, '(?:.*\n)+')}$`);

const service = await startService();
t.teardown(() => service.stop());
const cwd = scratchFolder();
symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'), 'junction');

function shell(script) {
  const local = script
    .replaceAll('npx knapgraph', `"${process.execPath}" "${MAIN}"`)
    .replace(/curl ('?)localhost:3000/g, `curl --fail --noproxy '*' $1${service.url}`);
  return run('sh', ['-ec', local], { cwd });
}

t.test("the README's request gets the README's answer", async (t) => {
  const [, body] = /-d '([^']*)'/.exec(read('README.md'));
  const [shown, got] = [JSON.parse(blocks('README.md', 'json')[0]), (await service.post('/v1/solve', body)).body];
  t.strictSame({ ...got, elapsedMs: 0 }, { ...shown, elapsedMs: 0 });
});

t.test("the README's command prints what is shown, and draws the picture that is shown", async (t) => {
  const { stdout } = await shell(blocks('README.md', 'sh').find((script) => script.includes('backlog.xlsx')));
  t.equal(stdout, blocks('README.md', 'text')[0]);
  t.equal(readFileSync(join(cwd, 'plan.svg'), 'utf8'), read('examples/backlog.svg'));
});

t.test('the commands in the docs run', { skip: !findProgram('curl') && 'curl is not installed' }, async (t) => {
  for (const script of PAGES.flatMap((page) => blocks(page, 'sh')).filter((script) =>
    /^(curl|npx knapgraph)/.test(script),
  )) {
    const { code, stdout } = await shell(script);
    t.equal(code, stdout.startsWith('Infeasible') ? 3 : 0, script.split('\n')[0]);
  }
});

t.test('the library example prints what its comment says', async (t) => {
  const [script] = blocks('docs/command.md', 'js');
  t.equal(
    (await run(process.execPath, ['--input-type=module', '--eval', script], { cwd: ROOT })).stdout,
    script.split('// ')[1],
  );
});

t.test("the guide's program prints what its comments say", async (t) => {
  const [script] = blocks('docs/guide.md', 'js');
  const local = script.replace('http://localhost:3000', service.url);
  const { stdout } = await run(process.execPath, ['--input-type=module', '--eval', local]);
  t.strictSame(stdout.trim().split('\n'), script.match(/(?<=; \/\/ ).*/g));
});

t.test('every recipe has the answer that it states', async (t) => {
  const recipes = [...(read('docs/modelling.md') + read('docs/networks.md')).matchAll(/```json\n([^]*?)```\n\n(.*)/g)];
  t.equal(recipes.length, 15);
  for (const [, request, statement] of recipes) {
    const { profit, selected, quantities } = await solve(JSON.parse(request));
    const names = selected.map((id, place) => `${quantities ? `${quantities[place]} × ` : ''}\`${id}\``);
    t.equal(`Profit ${profit}: ${names.join(', ')}.`, statement);
  }
});

t.test('every recipe for a table prints what is shown', async (t) => {
  const recipes = [...read('docs/tables.md').matchAll(/```sh\n([^`]*)```\n\n```text\n([^`]*)```/g)];
  t.equal(recipes.length, 7);
  for (const [, script, shown] of recipes) t.equal((await shell(script)).stdout.slice(0, shown.length), shown);
});

t.test('the page on networks tells the constraints apart rightly, and shows what its command prints', async (t) => {
  const { roots, ...request } = JSON.parse(blocks('docs/networks.md', 'json')[0]);
  const rows = [...read('docs/networks.md').matchAll(/^\| `([\w-]+)` +\| (\d+)/gm)];
  t.equal(rows.length, 3);
  for (const [, constraint, profit] of rows)
    t.equal(
      (await solve({ ...request, constraint, ...(constraint === 'connected' && { roots }) })).profit,
      Number(profit),
    );
  t.equal((await shell(blocks('docs/networks.md', 'sh')[0])).stdout, blocks('docs/networks.md', 'text')[0]);
});

t.test('the page on periods shows what its commands print and draw, and what its request gets', async (t) => {
  const recipes = [...read('docs/periods.md').matchAll(/```sh\n([^`]*)```\n\n```text\n([^`]*)```/g)];
  t.equal(recipes.length, 6);
  for (const [, script, shown] of recipes) t.match((await shell(script)).stdout, patternOf(shown));
  t.equal(readFileSync(join(cwd, 'roadmap.svg'), 'utf8'), read('examples/roadmap.svg'));
  const [request, answer] = blocks('docs/periods.md', 'json').map((text) => JSON.parse(text));
  t.hasStrict(await solve(request), answer);
});

t.test('so does the page on planning again', async (t) => {
  const recipes = [...read('docs/replanning.md').matchAll(/```sh\n([^`]*)```\n\n```text\n([^`]*)```/g)];
  t.equal(recipes.length, 4);
  for (const [, script, shown] of recipes) t.match((await shell(script)).stdout, patternOf(shown));
  const [request, answer] = blocks('docs/replanning.md', 'json').map((text) => JSON.parse(text));
  t.hasStrict(await explain(request), answer);
});

t.test('the docs list exactly the English headings that are known', async (t) => {
  const rows = [...read('docs/tables.md').matchAll(/^\| `(\w+)` +\|(.*)\|(.*)\| `\1Column`/gm)];
  const wordsIn = (cell) =>
    cell
      .trim()
      .split(/, |; and last /)
      .filter(Boolean);
  t.strictSame(
    rows.map(([, role, first, others]) => [role, wordsIn(first), wordsIn(others)]),
    Object.entries(HEADINGS).map(([role, { first, second, last }]) => [role, first, [...second, ...last]]),
  );
});

t.test('the examples are solved', async (t) => {
  const answerTo = async (name) =>
    JSON.parse((await knapgraph(['solve', `examples/${name}`, '--json'], { cwd })).stdout);
  assertExact(JSON.parse(read('examples/block.json')), await answerTo('block.json'));
  const [fibre, answer] = [JSON.parse(read('examples/fibre-network.json')), await answerTo('fibre-network.json')];
  t.hasStrict(answer, { status: 'optimal', profit: 3400, selected: ['river-trunk', 'old-town', 'hillside', 'campus'] });
  t.ok(
    (await solve({ ...fibre, constraint: 'one-neighbor', roots: undefined })).profit > 3400,
    'its ring would support itself',
  );
});

t.test('the docs list exactly the settings, metrics, error codes and folders that there are', async (t) => {
  const listed = (page, pattern) => [...read(page).matchAll(pattern)].map(([, name]) => name);
  const asked = new Set();
  readSettings(new Proxy({}, { get: (_, name) => void asked.add(name) }));
  t.strictSame(listed('docs/operations.md', /^\| `([A-Z_]+)`/gm).sort(), [...asked].sort());
  t.strictSame(
    listed('docs/operations.md', /^\| `(knapgraph_\w+)`/gm).sort(),
    (await service.get('/metrics')).body.match(/(?<=# TYPE )knapgraph_\w+/g).sort(),
  );
  t.strictSame(
    listed('docs/api.md', /^\| \d{3} +\| `(.*?)`/gm),
    JSON.parse(read('schemas/answers.json')).$defs.ErrorCode.enum,
  );
  const folders = listed('docs/code.md', /^\| `(\w+)\/`/gm);
  t.strictSame([...folders, 'generated', 'index.ts'].sort(), readdirSync(join(ROOT, 'src')).sort());
  t.match(read('eslint.config.js'), folders.join(' '));
});

t.test('every link leads to a file', async (t) => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) => join(dirname(page), path)),
  );
  t.strictSame(
    links.filter((path) => !existsSync(join(ROOT, path))),
    [],
  );
});

t.test("the benchmark's plot is a picture, as committed and as drawn", async (t) => {
  const drawn = plotProofs([{ name: 'Some peer', times: [3, 40] }], 2, 5000);
  t.match(drawn, /^<svg [^]*Some peer[^]*<\/svg>\n$/);
  t.match(read('bench/race.svg'), /^<svg [^]*knapgraph[^]*<\/svg>\n$/);
});
