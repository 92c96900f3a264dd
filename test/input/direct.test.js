import t from 'tap';
import { hashOf } from '../../dist/input/direct/byte-ids.js';
import { Cursor } from '../../dist/input/direct/cursor.js';
import { scanDirectly } from '../../dist/input/direct/direct.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { entriesOf } from '../../dist/support/indexed.js';
import { compareOnSeed, compareReadings } from '../support/bodies.js';
import { range } from '../support/random.js';
import { compareRangesOnSeed } from '../support/ranges.js';

t.test('every body gives the same instance or the same error, scanned or parsed', async (t) => {
  let scanned = 0;
  for (const seed of range(3000)) scanned += Number(await compareOnSeed(seed));
  t.ok(scanned > 1000 && scanned < 2500, `${scanned} of 3,000 were scanned`);
});

t.test('a table reads the same from ranges of its text as from strings', async (t) => {
  const split = range(5000).filter(compareRangesOnSeed).length;
  t.ok(split > 2500 && split < 4500, `${split} of 5,000 needed no parser`);
});

t.test('ids and labels that are a small part of the body do without it', async (t) => {
  const items = [{ id: 70 }, { id: '7', label: 'a "b"' }, { id: 'é', label: '' }, { id: 'x', label: '12' }];
  const body = Buffer.from(JSON.stringify({ items }) + ' '.repeat(100));
  const { ids, labels } = scanDirectly(body, DEFAULT_LIMITS).columns;
  body.fill(0);
  t.strictSame(entriesOf(ids), [70, '7', 'é', 'x']);
  t.strictSame(entriesOf(labels), ['', 'a "b"', '', '12']);
});

function hashOfId(id) {
  const cursor = new Cursor(Buffer.from(`"${id}"`));
  cursor.text();
  return hashOf(cursor);
}

const chainOf = (ids) =>
  Buffer.from(
    JSON.stringify({
      capacity: 1,
      items: ids.map((id) => ({ id })),
      graph: { edges: ids.slice(1).map((id, index) => [id, ids[index]]) },
    }),
  );

t.test('two ids with one hash stay two items', async (t) => {
  const seen = new Map();
  let id;
  for (let count = 0; !seen.has(hashOfId((id = `id-${1e8 + 7919 * count}`))); count++) seen.set(hashOfId(id), id);
  t.equal(await compareReadings(chainOf([id, 'other', seen.get(hashOfId(id))])), true);
});

t.test('ids that are made to share a slot are left to the parser', async (t) => {
  const ids = range(400_000).map((index) => `id-${index}`);
  t.equal(await compareReadings(chainOf(ids.slice(0, 200))), true);
  t.equal(await compareReadings(chainOf(ids.filter((id) => (hashOfId(id) & 1023) === 0).slice(0, 200))), false);
});
