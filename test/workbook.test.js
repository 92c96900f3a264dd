import assert from 'node:assert/strict';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { KnapgraphError } from '../dist/index.js';
import { range, seeded } from './support/random.js';
import { property } from './support/solver.js';
import { read } from './support/tables.js';

const HEADER = ['ID', 'Cost', 'Value', 'Needs'];
const ROWS = [HEADER, [1, 1.234, 1200], [2, 2, 3, 1]];
const ITEMS = ['1 1.234 1200', '2 2 3 1'];
const SHEET = 'xl/worksheets/sheet1.xml';

const workbookOf = (...sheets) =>
  writeXlsx({ sheets: sheets.map((sheet) => ({ name: 'Plan', rows: ROWS, ...sheet })) });
const withCells = (cells) => workbookOf({ cells: new Map(Object.entries(cells)) });
const formatted = (value, numFmt) => ({ value, style: { numFmt } });

function edited(workbook, edits) {
  const parts = unzipSync(workbook);
  for (const [name, edit] of Object.entries(edits)) parts[name] = strToU8(edit(strFromU8(parts[name])));
  return zipSync(parts);
}

t.test('cells are read by their value, whatever their format shows', async (t) => {
  t.hasStrict(await read(await workbookOf({})), { items: ITEMS, warnings: [], reading: { sheet: 'Plan' } });
  const body = await withCells({
    '1,0': formatted(1, '000'),
    '2,3': formatted(1, '000'),
    '1,1': formatted(0.07, '0%'),
    '2,1': { formula: 'B2*2', formulaResult: 0.14, style: { numFmt: '0%' } },
    '1,2': formatted(1234.56, '#,##0,"k"'),
    '2,2': { value: '2,5' },
  });
  t.strictSame((await read(body, { capacity: '100%' })).items, ['001 0.07 1234.56', '2 0.14 2.5 001']);
});

t.test('a cell with no usable value is an error, and never empty', async (t) => {
  const cases = [
    [{ '2,3': { formula: 'A2' } }, /formula with no value/],
    [{ '2,3': { value: '#REF!', type: 'error' } }, /formula with no value/],
    [{ '2,1': formatted(46_000, 'd mmm') }, /"2025-12-09" is not a number/],
    [{ '1,2': formatted(1, '[$€-407] 0'), '2,2': formatted(1, '_("$"* #,##0_)') }, /mixes "€" and "\$"/],
    [{ '1,1': formatted(1, '0 "days"'), '2,1': formatted(1, '0 "weeks"') }, /mixes/],
  ];
  for (const [cells, detail] of cases) await t.rejects(read(await withCells(cells)), { status: 422, detail });
});

t.test('merged cells and hidden rows are read, and told', async (t) => {
  const merges = [{ startRow: 2, endRow: 3, startCol: 3, endCol: 3 }];
  const body = await workbookOf({ rows: [...ROWS, [3, 1, 1]], merges, rowDefs: new Map([[1, { hidden: true }]]) });
  t.match(await read(body), { items: [...ITEMS, '3 1 1 1'], warnings: [/hides 1 row/, /merged/] });
});

t.test('the sheet is found, or asked for', async (t) => {
  const [notes, other] = [
    { name: 'Notes', rows: [['Read me']] },
    { name: 'Next', rows: [HEADER, [9, 9, 9]] },
  ];
  t.strictSame((await read(await workbookOf(notes, { ...other, hidden: true }, {}))).items, ITEMS);
  const two = await workbookOf({}, other);
  await t.rejects(read(two), { detail: /"sheet".*"Plan".*"Next"/ });
  await t.rejects(read(two, { sheet: 'Last' }), { detail: /no sheet "Last"/ });
  for (const sheet of ['next', '2']) t.strictSame((await read(two, { sheet })).items, ['9 9 9']);
  const withChart = edited(two, {
    'xl/_rels/workbook.xml.rels': (xml) =>
      xml.replace(/worksheet"( Target=")worksheets\/sheet1/, 'chartsheet"$1chartsheets/sheet1'),
  });
  t.strictSame((await read(withChart)).items, ['9 9 9']);
});

t.test('other formats get a way to save them', async (t) => {
  const others = [
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /password.*\.xls/],
    [zipSync({ mimetype: strToU8('application/vnd.oasis.opendocument.spreadsheet') }, { level: 0 }), /\.ods/],
    [zipSync({ 'word/document.xml': strToU8('<a/>') }), /no \.xlsx/],
    [(await workbookOf({})).subarray(0, 900), /damaged|no \.xlsx/],
  ];
  for (const [body, detail] of others) await t.rejects(read(body), { status: 400, detail });
});

t.test('a workbook that swells is refused', async (t) => {
  const swollen = async (filler) =>
    edited(await workbookOf({}), { [SHEET]: (xml) => xml.replace('</sheetData>', `${filler}</sheetData>`) });
  await t.rejects(read(await swollen(' '.repeat(2 ** 26))), { status: 413, detail: /unpacked bytes.*67108864/ });
  await t.rejects(read(await swollen('<row r="99999"><c r="XFD99999"/></row>')), {
    status: 413,
    detail: /used ranges/,
  });
  await t.rejects(read(await swollen('<row><c/></row>'.repeat(2_100_000))), { status: 413, detail: /more cells/ });
});

const SPLINTERS = [
  '<',
  '>',
  '"',
  '&',
  '0',
  '9999999',
  '-1',
  'e',
  '</c>',
  '<c>',
  '<row>',
  ' t="s"',
  ' s="7"',
  '<f/>',
  '',
];

t.test(
  'a mutated workbook is read or refused',
  property(range(600), async (seed) => {
    const random = seeded(seed);
    let body = await withCells({ '1,1': formatted(0.5, '0%') });
    const splice = (xml, at = random.int(0, xml.length)) =>
      xml.slice(0, at) + random.pick(SPLINTERS) + xml.slice(at + random.int(0, 3));
    if (seed % 3) body = edited(body, { [random.pick([SHEET, random.pick(Object.keys(unzipSync(body)))])]: splice });
    else body[random.int(0, body.length - 1)] = random.int(0, 255);
    await read(body).catch((error) => assert.ok(error instanceof KnapgraphError && error.status < 500, error));
  }),
);
