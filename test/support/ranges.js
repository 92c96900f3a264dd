// A table is read as ranges of its text. These compare each such step with the one that makes strings.
import assert from 'node:assert/strict';
import { delimitedSheets, parseRows } from '../../dist/input/table/cells/delimited.js';
import { Names } from '../../dist/input/table/values/names.js';
import { NumberColumn } from '../../dist/input/table/values/numbers.js';
import { Splitter } from '../../dist/input/table/cells/splitter.js';
import { Texts } from '../../dist/input/table/cells/texts.js';
import { entriesOf } from '../../dist/support/indexed.js';
import { range, seeded } from './random.js';

const DELIMITERS = { comma: ',', semicolon: ';', pipe: '|' };
const SPLINTERS = [...'"",;|\t\n\r \0\f\u00a0\u2003\ufeffa7é😀', '\r\n', '""'];

const textOf = (random, pieces, most) =>
  range(random.int(0, most))
    .map(() => random.pick(pieces))
    .join('');

function rowsOf(forEachRow) {
  const rows = [];
  try {
    forEachRow(({ number, cells }) => rows.push([number, ...entriesOf(cells)]));
  } catch (error) {
    rows.push(error.toJSON());
  }
  return rows;
}

/** Returns whether the splitter got through the text without the parser. */
function compareRows(random) {
  const [name, delimiter] = random.pick(Object.entries(DELIMITERS));
  const oddness = random.pick([0, 0.05, 0.5]);
  const padding = () => textOf(random, random.chance(oddness) ? SPLINTERS : [' '], 1);
  const quoted = () => `"${textOf(random, SPLINTERS, 5).replaceAll('"', '""')}"`;
  const cell = () => padding() + (random.chance(0.5) ? quoted() : textOf(random, [...'ab 1é'], 3)) + padding();
  const row = () => random.pick(['\n', '\r\n', '\r']) + range(random.int(0, 4)).map(cell).join(delimiter);
  const text = `id\nx${range(random.int(0, 5)).map(row).join('')}`;
  assert.deepEqual(
    rowsOf(delimitedSheets(text, { delimiter: name })[0].forEachRow),
    rowsOf((visit) => parseRows(text, delimiter, { offset: 0, rowCount: 0 }, visit)),
    JSON.stringify(text),
  );
  return new Splitter(text, delimiter, true).forEachRow(() => {}) === undefined;
}

function compareNames(random) {
  const ids = ['1', '01', '70', 'a', 'A', 'a b', 'é', 'a or 1', 'none', '', 'a', 'a,1'].filter(() =>
    random.chance(0.7),
  );
  const names = new Names(Texts.of(ids), [], random.pick([undefined, ...Object.keys(DELIMITERS)]), 100);
  for (const id of [...ids, 'b', '2']) assert.equal(names.withId(id), id ? ids.indexOf(id) : -1);
  const cell = textOf(random, [...ids, ...';;,|\n \u00a0'], 5).trim();
  const targets = [];
  if (!names.forEachId(Texts.of([cell]), 0, 0, (target) => targets.push(target))) return;
  assert.deepEqual(
    targets.map((target) => ids[target]),
    names.split(cell),
  );
}

/** The first cell of a column always takes the long way. */
function compareNumbers(random) {
  const cell = textOf(random, [...'0019.,-e', '123', '9999999'], 6);
  const convention = random.pick(['point', 'comma']);
  const [alone, second] = [[cell], ['1', cell]].map((cells) =>
    new NumberColumn({ cells: Texts.of(cells), values: [], sample: new Map() }, convention).numbers.at(-1),
  );
  assert.equal(second, alone, cell);
}

export function compareRangesOnSeed(seed) {
  const random = seeded(seed);
  compareNames(random);
  compareNumbers(random);
  return compareRows(random);
}
