// Installs the package into an empty folder, and uses it as a newcomer would.
// It takes the `npm pack` tarball, or else the source given, such as git+file:///path/to/clone.
import assert from 'node:assert/strict';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, scratchFolder, startService } from '../test/support/processes.js';
import { PLAN, PLAN_TABLE } from '../test/support/samples.js';

const cwd = scratchFolder();

async function succeed(command, words, options = { cwd }) {
  const { code, stdout, stderr } = await run(command, words, options);
  assert.equal(code, 0, `${command} ${words.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

let source = process.argv[2];
if (!source) {
  await succeed('npm', ['pack', '--pack-destination', cwd], { cwd: ROOT });
  source = join(cwd, readdirSync(cwd)[0]);
}
writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
await succeed('npm', ['install', '--engine-strict', source]);

const main = join(cwd, 'node_modules/.bin/knapgraph');
writeFileSync(join(cwd, 'plan.csv'), PLAN_TABLE);
assert.match(
  await succeed(main, 'solve plan.csv --constraint all-neighbors --capacity 8 -o plan.png'.split(' ')),
  /^Profit 10 /,
);
assert.ok(statSync(join(cwd, 'plan.png')).size > 5000);

writeFileSync(
  join(cwd, 'use.ts'),
  `import { solve, type SolveAnswer } from 'knapgraph';
  const answer: SolveAnswer = await solve(${JSON.stringify(PLAN)});
  // @ts-expect-error
  void (() => solve({ capacity: 'none' }));
  console.log(answer.profit);`,
);
await succeed(join(ROOT, 'node_modules/.bin/tsc'), '--strict --module nodenext --target es2022 use.ts'.split(' '));
assert.equal(await succeed(process.execPath, ['use.js']), '10\n');

const service = await startService({}, { main });
assert.match((await service.get('/')).body, /swagger-ui/);
assert.equal((await service.get('/docs/static/swagger-ui-bundle.js')).status, 200);
for (const path of ['', '/main.js', '/style.css']) assert.equal((await service.get(`/plan${path}`)).status, 200);
assert.equal(await service.stop('SIGTERM'), 0);
console.log('The installed package solves a table, imports with its types, and serves Swagger UI and the page.');
