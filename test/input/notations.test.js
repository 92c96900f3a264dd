import assert from 'node:assert/strict';
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { HEADINGS } from '../../dist/input/table/vocabulary.js';
import { generate } from '../support/instances.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';
import { read } from '../support/tables.js';

/** From a number in cents to its text with a decimal point, and to what that text means. */
const AMOUNTS = [
  (cents) => [`${cents}`, cents],
  (cents) => [`${cents / 100}`, cents / 100],
  (cents) => [cents.toLocaleString('en'), cents],
  (cents) => [`$${(cents / 100).toLocaleString('en', { minimumFractionDigits: 2 })}`, cents / 100],
  (cents) => [`${cents / 100}k €`, cents * 10],
  (cents) => [`USD ${cents / 100}M`, cents * 10_000],
  (cents) => [`${cents / 100} %`, cents / 10_000],
  (cents) => [`${cents} ${cents === 1 ? 'day' : 'days'}`, cents],
];

function headingFor(role, random) {
  const { first, second, translated } = HEADINGS[role];
  const word = random.pick([...first, ...second, ...translated].filter((word) => word !== 'name'));
  const wrap = role === 'size' || role === 'profit' ? [`${word} (EUR)`, `Custom field (${word})`, `Total ${word}`] : [];
  return random.pick([word, word[0].toUpperCase() + word.slice(1), ` ${word} `, ...wrap]);
}

/** A random instance as the columns of a table, and as `read` should list it. */
function spell(random, seed) {
  const { items, graph } = generate({ shape: 'dag', count: random.int(2, 8), most: 300_000, seed });
  const hasDecimalComma = random.chance(0.3);
  const localize = (text) => (hasDecimalComma ? text.replace(/[.,]/g, (sign) => (sign === '.' ? ',' : '.')) : text);
  const isNumbered = random.chance(0.5);
  const idOf = (item) => (isNumbered ? `${item + 1}` : `APP-${item}`);
  const labelOf = (item) => `Step ${'ABCDEFGH'[item]}`;
  const spellings = [idOf, labelOf, (item) => labelOf(item).toUpperCase(), (item) => `${idOf(item)}FS+2 days`];
  const nameOf = random.pick(isNumbered ? [...spellings, (item) => `${idOf(item)}.0`] : spellings);
  const [size, profit] = ['size', 'profit'].map((field) => {
    const amountOf = random.pick(AMOUNTS);
    return items.map((item) => amountOf(item[field]));
  });

  const role = random.pick(['needs', 'blocks']);
  const arcs = role === 'needs' ? graph.edges : graph.edges.map((edge) => edge.toReversed());
  const lists = items.map(({ id }) => arcs.filter(([from]) => from === id).map(([, to]) => nameOf(to)));
  const [linkHeading, none] = [headingFor(role, random).trim(), random.pick(['', '-', 'None', 'n/a'])];
  const separator = random.pick([';', ', ', ' | ', '\n']);
  const links = random.chance(0.5)
    ? [[linkHeading, ...lists.map((list) => list.join(separator) || none)]]
    : range(Math.max(...lists.map((list) => list.length))).map((place) => [
        seed % 2 ? linkHeading : `${linkHeading} ${place + 1}`,
        ...lists.map((list) => list[place] ?? none),
      ]);
  const columns = random.shuffle([
    [headingFor('id', random), ...items.map(({ id }) => idOf(id))],
    [headingFor('label', random), ...items.map(({ id }) => labelOf(id))],
    [headingFor('size', random), ...size.map(([text]) => localize(text))],
    [headingFor('profit', random), ...profit.map(([text]) => localize(text))],
    ['Owner', ...items.map(() => 'the web team')],
    ...links,
  ]);
  const needsOf = (id) => new Set(graph.edges.filter(([from]) => from === id).map(([, to]) => idOf(to)));
  const expected = items.map(({ id }) => [idOf(id), size[id][1], profit[id][1], ...needsOf(id)].join(' '));
  return { rows: range(items.length + 1).map((row) => columns.map((column) => column[row])), expected };
}

function save(rows, random) {
  const all = [...(random.chance(0.3) ? [['Plan for spring'], ['']] : []), ...rows];
  if (random.chance(0.15)) return writeXlsx({ sheets: [{ name: 'Plan', rows: all }] });
  const delimiter = random.pick([',', ';', '\t', '|']);
  const quoted = (cell) => (cell.includes(delimiter) || cell.includes('\n') ? `"${cell}"` : cell);
  const text = all.map((row) => row.map(quoted).join(delimiter)).join(random.pick(['\n', '\r\n']));
  return Buffer.from(`\ufeff${text}`, random.pick(['utf8', 'utf16le']));
}

let readCount = 0;
t.test(
  'an instance in any mix of notations is read back, or its doubtful numbers are pointed out',
  property(range(1500), async (seed) => {
    const random = seeded(seed);
    const { rows, expected } = spell(random, seed);
    const { items, warnings, detail } = await read(await save(rows, random)).catch((error) => error);
    if (/`decimalSeparator`/.test(detail ?? warnings)) return;
    const sorted = (lines) =>
      lines?.map((line) => [...line.split(' ').slice(0, 3), ...line.split(' ').slice(3).sort()]);
    assert.deepEqual(sorted(items), sorted(expected), `${detail} in ${JSON.stringify(rows)}`);
    readCount++;
  }),
);
t.test('few are in doubt', async (t) => t.ok(readCount > 1350, `${readCount} were read`));
