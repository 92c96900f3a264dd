import assert from 'node:assert/strict';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { KnapgraphError } from '../../dist/index.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';
import { read } from '../support/tables.js';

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

t.test('a number format gives its unit and its scale', async (t) => {
  const cases = [
    ['0.0\\ "Mio. €"', 1.2, '2,5 Mio. €', [1_200_000, 2_500_000]],
    ['"$"0.0"m"', 1.2, '2.5', [1_200_000, 2_500_000]],
    ['0"k"', 300, '500000', [300_000, 500_000]],
    ['0.0,,"M €";(0)', 1_200_000, '€2M', [1_200_000, 2_000_000]],
    ['[>=1000000]0.0,,"M";[>=1000]0,"k";0', 950, '1k', [950, 1000]],
    ['#,##0,', 1_200_000, '2M', [1_200_000, 2_000_000]],
    ['0.0\\ %', 0.4, '100%', [0.4, 1]],
    ['0"%"', 40, '100', [40, 100]],
    ['[$₪-40D]\\ #,##0.00', 1200, '₪2000', [1200, 2000]],
    ['#,##0\\ [$HUF]', 1200, '2000 HUF', [1200, 2000]],
    ['0 "m"', 12, '20 m', [12, 20]],
    ['0 days', 3, '5d', [3, 5]],
    ['General" kg"', 1.5, '2000 g', [1.5, 2]],
    ['[h]:mm', 1.25, '31h', [30, 31]],
    ['h:mm', 0.0625, '2:15', [1.5, 2.25]],
    ['0.00E+00', 1200, '2000', [1200, 2000]],
    ['# ?/?', 1.5, '2', [1.5, 2]],
  ];
  for (const [format, value, capacity, expected] of cases) {
    const body = await workbookOf({ rows: ROWS.slice(0, 2), cells: new Map([['1,1', formatted(value, format)]]) });
    const { given } = (await read(body, { capacity })).instance;
    t.strictSame([given.size[0], given.capacity], expected, format);
  }
});

t.test('formulas that were never computed are not 0, and not empty', async (t) => {
  const asking = (body) =>
    edited(body, {
      'xl/workbook.xml': (xml) =>
        xml.replace(/<calcPr[^>]*>/, '').replace('</workbook>', '<calcPr fullCalcOnLoad="1"/></workbook>'),
    });
  const zero = { '2,1': { formula: '4*2', formulaResult: 0 } };
  await t.rejects(read(asking(await withCells(zero))), { status: 422, detail: /"=4\*2".*formula with no value/ });
  t.equal(
    (await read(asking(await withCells({ ...zero, '1,1': { formula: '1+1', formulaResult: 2 } })))).items[1],
    '2 0 3 1',
  );
  const withNeed = async (content) =>
    edited(await workbookOf({}), {
      [SHEET]: (xml) => xml.replace(/<c r="D3".*?<\/c>/, `<c r="D3" t="str">${content}</c>`),
    });
  await t.rejects(read(await withNeed('<f>A2</f>')), { detail: /formula with no value/ });
  t.equal((await read(await withNeed('<f>A9</f><v></v>'))).items[1], '2 2 3');
});

t.test('the parts are those that the directory and the relationships name', async (t) => {
  const parts = unzipSync(await withCells({ '0,4': { value: 'Fails if r = "x1y"' } }));
  const inner = await workbookOf({ rows: [HEADER, [9, 9, 9]] });
  const relationships = strFromU8(parts['xl/_rels/workbook.xml.rels']).replace(
    'worksheets/sheet1.xml',
    '/Data/Plan&amp;More.xml',
  );
  const bodies = {
    'a workbook within': zipSync({ ...parts, 'xl/embeddings/inner.xlsx': inner }, { level: 0 }),
    'bytes after the end': Buffer.concat([zipSync(parts), Buffer.from('\n<!-- 3 ms -->')]),
    'other names': zipSync({
      ...parts,
      [SHEET]: strToU8('<'),
      'data/plan&more.xml': parts[SHEET],
      'xl/_rels/workbook.xml.rels': strToU8(relationships),
    }),
    'UTF-16': zipSync({ ...parts, [SHEET]: Buffer.from(`\ufeff${strFromU8(parts[SHEET])}`, 'utf16le') }),
    'no references': edited(zipSync(parts), { [SHEET]: (xml) => xml.replace(/ r="\w+"/g, '') }),
    'a phonetic guide': edited(zipSync(parts), {
      [SHEET]: (xml) =>
        xml.replace(
          /<c r="A2".*?<\/c>/,
          '<c r="A2" t="inlineStr"><is><t>1</t><rPh sb="0" eb="1"><t>ichi</t></rPh></is></c>',
        ),
    }),
  };
  for (const [name, body] of Object.entries(bodies)) t.strictSame((await read(body)).items, ITEMS, name);
});

t.test('a merged range is what the user sees, in the header too', async (t) => {
  const merge = (startRow, endRow, startCol, endCol) => ({ startRow, endRow, startCol, endCol });
  const rows = [
    ['ID', 'Cost', null, 'Value', 'Needs'],
    [null, 2027, 2028],
    [1, 5, 6, 7],
    [2, 1, 2, 3, 1],
    [3, 1, 2, 3, 2, 'unseen'],
  ];
  const merges = [merge(0, 1, 0, 0), merge(0, 0, 1, 2), merge(0, 1, 3, 3), merge(3, 4, 4, 5)];
  const body = await workbookOf({ rows, merges });
  t.strictSame((await read(body, { sizeColumn: 'Cost 2028' })).items, ['1 6 7', '2 2 3 1', '3 2 3 1']);
  await t.rejects(read(body), { detail: /no size column.*"Cost 2027", "Cost 2028"/ });
  const hiding = edited(await workbookOf({}), {
    [SHEET]: (xml) => xml.replace('<sheetData>', '<cols><col min="3" max="16384" hidden="true"/></cols><sheetData>'),
  });
  t.match(await read(hiding), { items: ITEMS, warnings: [/hides 2 columns.*C, D\./] });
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
