import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { endless } from '../support/instances.js';
import { assertSound } from '../support/oracle.js';
import { knapgraph, launch, MAIN, ROOT, run, scratchFolder, until } from '../support/processes.js';
import { PLAN, PLAN_ANSWER, PLAN_TABLE } from '../support/samples.js';

const cwd = scratchFolder();
writeFileSync(join(cwd, 'plan.csv'), PLAN_TABLE);
writeFileSync(join(cwd, 'plan.json'), JSON.stringify(PLAN));
const command = (line, input) => knapgraph(line.split(' '), { cwd, input });

t.test('a file or standard input, JSON or a table, gives one answer', async (t) => {
  const flags = '--constraint all-neighbors --capacity=8 --json';
  const calls = [
    ['solve plan.json --json'],
    [`solve plan.csv ${flags}`],
    [`solve - ${flags}`, PLAN_TABLE],
    ['solve --json', Buffer.from(`\ufeff${JSON.stringify(PLAN)}`, 'utf16le')],
  ];
  for (const call of calls) t.hasStrict(JSON.parse((await command(...call)).stdout), PLAN_ANSWER, call[0]);
});

t.test('each command prints a summary', async (t) => {
  t.strictSame(await command('solve plan.json'), {
    code: 0,
    stdout: 'Profit 10 at size 7, proven optimal.\nSelected (2):\n  login\n  billing\n',
    stderr: '',
  });
  t.match((await command('solve --reversed plan.json')).stdout, 'Profit 13');
  t.match((await command('frontier plan.json')).stdout, /exact: 4 points[^]* 7 +10\n$/);
  t.match((await command('recognize plan.csv')).stdout, /It is a directed co-graph: .*billing > login/);
  t.match(await command('verify plan.json --selected login,billing'), { code: 0, stdout: 'Feasible, with profit 10' });
  t.match((await command('--help')).stdout, /Examples:[^]*--decimal-separator/);
  t.equal((await command('--version')).stdout.trim(), JSON.parse(readFileSync(join(ROOT, 'package.json'))).version);
  t.match(
    (await command('solve', JSON.stringify({ ...PLAN, graph: {}, items: [{ id: '\x1b[2J' }] }))).stdout,
    '  \\u001b[2J\n',
  );
});

t.test('the extension of the output says what is written', async (t) => {
  for (const [name, start] of [
    ['out.svg', '<svg'],
    ['out.PNG', '\x89PNG'],
    ['out.json', '{"status"'],
  ]) {
    await command(`solve plan.json -o ${name}`);
    t.ok(readFileSync(join(cwd, name), 'latin1').startsWith(start), name);
  }
  t.match(
    await command('solve plan.json -o no/such.svg'),
    { code: 2, stdout: 'Profit 10', stderr: 'Cannot write' },
    'the answer is not lost',
  );
});

t.test('exit codes tell bad input from infeasible', async (t) => {
  const cases = [
    ['solve plan.json --include billing --exclude login', 3, /^Infeasible.*"login"/],
    ['verify plan.json --selected billing', 3, /^Not feasible/],
    ['solve plan.csv', 2, /--capacity is required/],
    ['solve plan.json --capacity -1', 2, /at least 0/],
    ['solve plan.json --capacty 8', 2, /Did you mean `--capacity`/],
    ['solve plan.json --capacity --json', 2, /needs a value/],
    ['solve plan.json --capacity x --json', 2, /^\{"type".*"status":422/],
    ['slove plan.json', 2, /Did you mean `solve`|Use one of: solve/],
    ['solve missing.json', 2, /Cannot read "missing.json"/],
    ['solve plan.json -o plan.json', 2, /would overwrite/],
    ['solve plan.json -o plan.pdf', 2, /\.svg, \.png or \.json/],
  ];
  for (const [line, expected, message] of cases) {
    const { code, stdout, stderr } = await command(line);
    t.match([code, stdout + stderr], [expected, message], line);
  }
});

t.test('a long solve shows its progress on a terminal, and Ctrl-C prints the best so far', async (t) => {
  const request = endless(3_000_000);
  const solving = launch(process.execPath, [
    '--import',
    'data:text/javascript,process.stderr.isTTY=true',
    MAIN,
    'solve',
    '--json',
  ]);
  solving.child.stdin.end(JSON.stringify(request));
  await until(() => /profit \d+, bound \d+/.test(solving.stderr));
  t.equal(await Promise.race([solving.stop('SIGINT'), sleep(60_000, 'hung', { ref: false })]), 130);
  const answer = JSON.parse(solving.stdout);
  assertSound(request, answer);
  t.equal(answer.stoppedBy, 'cancel');
});

t.test('the library exports little, and loads no server', async (t) => {
  const script = `
    const library = await import('knapgraph');
    await library.solve(${JSON.stringify(PLAN)});
    const { cache } = (await import('node:module')).createRequire(process.cwd() + '/');
    console.log(Object.keys(library).join(), Object.keys(cache).some((file) => /fastify|pino|piscina|bullmq/.test(file)));`;
  const { stdout } = await run(process.execPath, ['--input-type=module', '--eval', script], { cwd: ROOT });
  t.equal(stdout, 'KnapgraphError,explain,exportModel,frontier,recognize,solve,verify false\n');
});

t.test('goals, changes, margins and shortfalls are told in words', async (t) => {
  const told = async (operation, fields) => (await command(operation, JSON.stringify({ ...PLAN, ...fields }))).stdout;
  const baseline = { selected: ['login', 'billing', 'themes'] };
  t.match(
    await told('solve', { baseline, goals: [{ minimize: 'changes' }, { maximize: 'profit' }] }),
    'Goals:\n  fewest changes: 1, which is proven best.\n  most profit: 10, which is proven best.\nChanges:\n  themes is dropped.',
  );
  t.match(await told('explain', { margins: [{ by: 1 }], about: [] }), 'Easing the capacity by 1 gives a profit of 14.');
  t.match(
    (await command('explain plan.csv --capacity 8 --margins 1')).stdout,
    'Easing the capacity by 1 gives a profit of 14.',
  );
  t.match(await command('explain plan.csv --capacity 8 --margins web'), { code: 2, stderr: '"web" is no margin' });
  t.match(await told('explain', { include: ['billing', 'themes'] }), 'Ease the capacity by 1.');
});
