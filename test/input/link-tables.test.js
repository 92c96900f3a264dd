import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { echo } from '../../dist/input/echo.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { knapgraph, scratchFolder, startService, until } from '../support/processes.js';
import { range } from '../support/random.js';
import { lines, WORKBOOK_TYPE } from '../support/tables.js';

const ITEMS = lines(
  'id,Title,Cost,Value',
  'cable,Lay the cable,5,1',
  'lamps,Hang lamps,3,9',
  'bench,Build a bench,4,5',
);
const LINKS = lines('Project,Depends on', 'lamps,cable');

/** The edges, the rules and the warnings, or else the cause of the refusal. */
async function readWith(links, parameters = {}, items = ITEMS) {
  const upload = { body: Buffer.from(items), links: links && Buffer.from(links), format: 'csv', parameters };
  const { request, problem, warnings = [] } = await echo(upload, DEFAULT_LIMITS);
  return (
    problem?.detail ?? { edges: request.graph.edges.join(' '), rules: request.rules, warnings: warnings.join('\n') }
  );
}

t.test('the headings say which way the links run', async (t) => {
  for (const links of [
    LINKS,
    lines('Task;Blocks', 'cable;lamps'),
    lines('Predecessor,Successor', 'cable,lamps'),
    lines('Prerequisite\tCourse', 'Lay the cable\tHang lamps'),
    lines(
      'Links of March',
      '',
      'No.,Work,Work title,Needs,Type',
      '1,lamps,Hang lamps,cable,FS',
      '2,bench,Build a bench,,',
    ),
    lines('Task,Predecessors,Successors', 'cable,,lamps', 'lamps,cable,'),
  ])
    t.has(await readWith(links), { edges: 'lamps,cable' }, links);
  t.has(await readWith(lines('Task,Needs')), { edges: '' });
  t.match(await readWith(lines('Task,Needs,Conflicts with', 'lamps,cable or bench,', 'cable,,bench')), {
    rules: [
      { if: ['lamps'], of: ['cable', 'bench'] },
      { name: 'Conflicts with, in the links, row 3', atMost: 1 },
    ],
  });
});

t.test('where they do not, the parameters must', async (t) => {
  const links = lines('From,To', 'cable,lamps');
  t.match(await readWith(links), /do not say which way.*`linkItemColumn`.*`linkNeedsColumn`/);
  t.has(await readWith(links, { linkItemColumn: 'to', linkNeedsColumn: 'From' }), { edges: 'lamps,cable' });
  t.has(await readWith(links, { linkNeedsColumn: 'To' }), { edges: 'cable,lamps' });
  t.match(await readWith(links, { linkNeedsColumn: 'Head' }), /no column "Head", but "From", "To"/);
  t.match(await readWith(undefined, { linkNeedsColumn: 'To' }), /no table of links/);
  const numbered = lines('id,Cost,Value', '1,1,1', '2,1,1', '3,1,1');
  t.match(await readWith(lines('id,Task,Needs', '1,3,2', '2,3,1'), {}, numbered), /not clear which/);
  const mixed = lines('From,Type,To', 'cable,blocks,lamps', 'bench,relates to,lamps');
  t.match(await readWith(mixed, { linkItemColumn: 'To', linkNeedsColumn: 'From' }), /different kinds/);
});

t.test('a fault names its row among the links, and `unknownNeeds` holds there too', async (t) => {
  const links = lines('Task,Needs,Blocks', 'lamps,grid,', 'permit,,bench');
  t.match(
    await readWith(links),
    /row 2, column "Needs, in the links": No item has the id "grid".*\n.*row 3, column "Task, in the links"/,
  );
  const upload = {
    body: Buffer.from(ITEMS),
    links: Buffer.from(links),
    format: 'csv',
    parameters: { unknownNeeds: 'exclude' },
  };
  t.strictSame((await echo(upload, DEFAULT_LIMITS)).request.exclude, ['lamps', 'bench']);
  t.match(await readWith(lines('Task,Needs', 'lamps,cable,bench')), /^In the links: In row 2/);
});

t.test('links can show which column has the ids', async (t) => {
  const items = lines('Works no,Name,Cost,Value', 'W-1,Cable,5,1', 'W-2,Lamps,3,9');
  t.has(await readWith(lines('Task,Needs', 'W-2,W-1'), {}, items), { edges: 'W-2,W-1' });
});

const sheetOf = (name, text) => ({
  name,
  rows: text
    .trim()
    .split('\n')
    .map((line) => line.split(',')),
});
const formOf = (parts) => {
  const form = new FormData();
  for (const [name, part] of Object.entries(parts)) form.append(name, name === 'parameters' ? part : new Blob([part]));
  return form;
};

t.test('they come as a sheet, as a part of a form, and as a file of the command', async (t) => {
  const service = await startService();
  t.teardown(() => service.stop());
  const send = async (path, parts, headers) => {
    const response = await fetch(service.url + path, { method: 'POST', body: formOf(parts), headers });
    return { status: response.status, body: await response.json() };
  };
  const workbook = await writeXlsx({ sheets: [sheetOf('Order', LINKS), sheetOf('Works', ITEMS)] });
  const type = { 'content-type': WORKBOOK_TYPE };
  t.match(
    (await service.post('/v1/solve?capacity=7', workbook, type)).body.warnings[0],
    /"Order" was not read.*`linksSheet`/,
  );
  const { bytes } = await service.post('/v1/solve?capacity=7&linksSheet=Order', workbook, {
    ...type,
    accept: WORKBOOK_TYPE,
  });
  for (const body of [workbook, bytes])
    t.has((await service.post('/v1/solve?capacity=7&linksSheet=order', body, type)).body, {
      profit: 5,
      reading: { sheet: 'Works', linksSheet: 'Order' },
    });

  t.has(await send('/v1/solve?capacity=7', { items: ITEMS, links: LINKS }), { body: { profit: 5 } });
  t.has(await send('/v1/solve?capacity=7&linksSheet=Order', { items: ITEMS, links: workbook }), {
    body: { profit: 5 },
  });
  const parameters = `${new URLSearchParams(range(199).map((extra) => ['limit', `at most ${7 + extra} [Cost] where [Title]<>"${'x'.repeat(100)}"`]))}`;
  t.has(await send('/v1/solve?limit=at+most+1+item', { items: ITEMS, links: '', parameters }), {
    body: { profit: 9, reading: { limits: { length: 200 } } },
  });
  t.has(await send('/v1/solve', { items: JSON.stringify({ items: [{ id: 1 }] }), parameters: 'capacity=1' }), {
    body: { profit: 1 },
  });
  t.match(await send('/v1/solve?capacity=7', { items: ITEMS, parameters: 'capacity=8' }), {
    status: 422,
    body: { detail: /more than once/ },
  });
  t.match(await send('/v1/solve', { links: LINKS }), { status: 400, body: { detail: /no part "items"/ } });
  t.match(await send('/v1/solve', { items: ITEMS, edges: LINKS }), {
    status: 400,
    body: { detail: /unknown part "edges"/ },
  });
  const cut = '--cut\r\nContent-Disposition: form-data; name="items"\r\n\r\nid,size\r\n';
  for (const ending of ['; boundary=cut', '; boundary=other', ''])
    t.has(await service.post('/v1/solve?capacity=1', cut, { 'content-type': `multipart/form-data${ending}` }), {
      status: 400,
    });

  const submit = () => send('/v1/jobs?capacity=7', { items: ITEMS, links: LINKS }, { 'idempotency-key': 'once' });
  const { id } = (await submit()).body;
  t.equal((await submit()).body.id, id, 'a new boundary makes no new job');
  t.has(await until(async () => (await service.get(`/v1/jobs/${id}`)).body.result), { profit: 5 });

  const file = join(scratchFolder(), 'links.csv');
  writeFileSync(file, LINKS);
  t.match((await knapgraph(['solve', '--capacity', '7', '--links', file], { input: ITEMS })).stdout, /^Profit 5/);
  t.match(await knapgraph(['solve', '--links', file, '--output', file], { input: ITEMS }), {
    code: 2,
    stderr: /overwrite/,
  });
});
