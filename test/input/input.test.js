import t from 'tap';
import { KnapgraphError, solve } from '../../dist/index.js';
import { readUpload } from '../../dist/input/upload.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { PLAN } from '../support/samples.js';

const TEXT = JSON.stringify(PLAN);
const EXACT = { ...PLAN, options: { exact: true } };
const item = (id, size, profit) => ({ id, size, profit });

function read(body, { limits, parameters = {} } = {}) {
  const bytes = Buffer.from(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  return readUpload({ body: bytes, format: 'json', parameters }, 'solve', { ...DEFAULT_LIMITS, ...limits });
}

t.test('decimals are exact, in and out', async (t) => {
  const items = [item('a', 0.1, 0.1), item('b', 0.2, 0.2), item('c', 0.000001, 0.000001)];
  t.has(await solve({ constraint: 'all-neighbors', capacity: 0.3, items }), {
    size: 0.3,
    profit: 0.3,
    bound: 0.3,
    selected: ['a', 'b'],
  });
});

t.test('odd but ordinary input is no error', async (t) => {
  const selectedOf = async (change) => (await solve({ ...PLAN, graph: undefined, ...change })).selected;
  t.strictSame(await selectedOf({ items: [] }), []);
  t.strictSame(await selectedOf({ capacity: 0 }), []);
  t.strictSame(
    await selectedOf({
      items: [{ id: '__proto__' }, { id: 'constructor' }],
      graph: { edges: [['__proto__', 'constructor']] },
      capacity: 1,
    }),
    ['constructor'],
  );
  t.strictSame(
    await selectedOf({
      items: [{ id: 7 }, { id: '8' }, { id: '07' }],
      graph: {
        edges: [
          ['7', 8],
          ['7', 8],
          ['07', 7],
        ],
      },
      capacity: 2,
    }),
    [7, '8'],
  );
});

t.test('JSON is read in every encoding that Windows writes', async (t) => {
  const text = TEXT.replaceAll('login', 'Zürich €');
  const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
  const legacy = Buffer.from(text.replaceAll('€', '\x80'), 'latin1');
  for (const body of [`\ufeff${text}`, wide, wide.subarray(2), Buffer.from(wide).swap16(), legacy]) {
    t.equal((await read(body)).instance.ids.at(0), 'Zürich €');
  }
});

t.test('parameters replace fields', async (t) => {
  const { instance } = await read(PLAN, {
    parameters: { capacity: '4.5', include: ['login,themes'], timeLimitMs: '7' },
  });
  t.has(instance, { given: { capacity: 4.5 }, include: [0, 2], timeLimitMs: 7 });
});

const REFUSALS = [
  ['', 400, /empty/],
  ['{\n "capacity": 5,\n "items": [', 400, /line 3, column 12.*ends too early/],
  ['{"capacity": 5,}', 400, /position 15/],
  ['id,size\na,1', 400, /CSV/],
  ['PK\x03\x04', 400, /workbook/],
  ['[1]', 422, /Expected an object/, ''],
  [{ ...PLAN, items: [{ id: 'a', weight: 1 }] }, 422, /Did you mean `size`/, '/items/0/weight'],
  [{ ...PLAN, edges: [] }, 422, /Move it into `graph`/, '/edges'],
  [{ ...PLAN, constraint: 'all-neighbours' }, 422, /Did you mean `all-neighbors`/, '/constraint'],
  [{ ...PLAN, capacity: '8' }, 422, /never converted/, '/capacity'],
  [{ ...PLAN, items: [item('a', -1, 1)] }, 422, /at least 0/, '/items/0/size'],
  [{ ...PLAN, items: [item('a', 1, 1), { id: 'b', size: 1 }] }, 422, /no profit, but others do/, '/items/1/profit'],
  [{ ...PLAN, items: [{ id: 1 }, { id: '1' }] }, 422, /already has the id/, '/items/1/id'],
  [{ ...PLAN, capacity: undefined }, 422, /required/, '/capacity'],
  [{ ...EXACT, items: [item('a', 1, 6e15 + 1), item('b', 1, -6e15)] }, 422, /53 bits/, '/items'],
  [{ ...PLAN, items: [item('a', 1, 1e308), item('b', 1, 1e308)] }, 422, /too large/, '/items'],
  ['{"capacity":1,"items":[{"id":9007199254740993}]}', 422, /as a string/, '/items/0/id'],
  [{ ...PLAN, rules: [{ of: ['login'] }] }, 422, /no limit/, '/rules/0'],
  [{ ...PLAN, rules: [{ of: [], atMost: 1 }] }, 422, /empty/, '/rules/0/of'],
  [{ ...PLAN, rules: [{ of: ['x'], atMost: 1 }] }, 422, /No item/, '/rules/0/of/0'],
  [{ ...PLAN, rules: [{ if: ['login'], of: ['login'], atMost: 1 }] }, 422, /twice/, '/rules/0/of/0'],
  [{ ...PLAN, rules: [{ of: ['login'], atLeast: 2, atMost: 1 }] }, 422, /above/, '/rules/0/atLeast'],
  [{ ...PLAN, items: [{ id: 'a', quantity: 0 }] }, 422, /at least 1/, '/items/0/quantity'],
  [{ ...PLAN, objective: 'size' }, 422, /Remove the profits/, '/items/0/profit'],
  [{ ...PLAN, include: ['logon'] }, 422, /No item has the id "logon"/, '/include/0'],
  [{ ...PLAN, graph: { edges: [['login', 'x']] } }, 422, /No item/, '/graph/edges/0/1'],
  [{ ...PLAN, graph: { edges: [['login', 'login']] } }, 422, /needs itself/, '/graph/edges/0'],
  [{ ...PLAN, graph: { edges: [], expression: 'login' } }, 422, /Keep one/, '/graph'],
  [{ ...PLAN, graph: { expression: 'login + billing > themes' } }, 422, /position 1[67]/i, '/graph/expression'],
  [{ ...PLAN, graph: { expression: '(login + billing) ; themes' } }, 422, /position/i, '/graph/expression'],
  [{ ...PLAN, graph: { expression: 'login + login' } }, 422, /"login"/, '/graph/expression'],
  [JSON.stringify(EXACT).replace('"profit":9', '"profit":9007199254740993'), 422, /53 bits/, '/items/1/profit'],
  [JSON.stringify(EXACT).replace('"size":2', '"size":2.00000000000000000001'), 422, /53 bits/, '/items/2/size'],
  [JSON.stringify(EXACT).replace('"size":2', '"size":1e-999'), 422, /53 bits/, '/items/2/size'],
  [TEXT.replace('"size":2', '"size":2,"size":1'), 422, /given twice/, '/items/2/size'],
  [`{"items":${'['.repeat(200_000)}`, 413, /nests deeper/],
];

t.test('bad input gets its cause, its place and a remedy', async (t) => {
  for (const [body, status, detail, pointer] of REFUSALS) {
    const error = await read(body).catch((error) => error);
    t.ok(error instanceof KnapgraphError && error.status === status, `${status} ${detail}`);
    t.match(error.detail, detail);
    t.equal(error.errors?.[0].pointer, pointer);
  }
});

t.test('each limit is named, and a body that would swell is refused before it is parsed', async (t) => {
  const refusal = (body, limits, detail) => t.rejects(read(body, { limits }), { status: 413, detail });
  await refusal(PLAN, { maxBodyBytes: 100 }, /bytes than the limit of 100/);
  await refusal(PLAN, { maxItems: 2 }, /items than the limit of 2/);
  await refusal(
    { ...PLAN, graph: { edges: Array(4).fill(['billing', 'login']) } },
    { maxEdges: 3 },
    /edges than the limit of 3/,
  );
  const limits = { maxItems: 10, maxEdges: 10 };
  for (const filler of ['{}', '[]', '0', '""']) await refusal(`[${Array(1000).fill(filler)}]`, limits, /limit of/);
  await refusal({ ...PLAN, rules: Array(11).fill({ of: ['login'], atMost: 1 }) }, limits, /rules than the limit of 10/);
  await refusal({ ...PLAN, rules: [{ of: Array(21).fill('login'), atMost: 1 }] }, limits, /ids in rules.* 20/);
  const nested = (depth) => ({ ...PLAN, graph: { expression: `${'('.repeat(depth)}login${')'.repeat(depth)}` } });
  await refusal(nested(11), limits, /nested parentheses than the limit of 10/);
  await t.resolves(read(nested(10), { limits }));
  const id = '('.repeat(20);
  await t.resolves(read({ capacity: 1, items: [{ id }], graph: { expression: JSON.stringify(id) } }, { limits }));
  await refusal(`[${Array(5000).fill('[]')}]`, { memoryBytes: 1e5 }, /KNAPGRAPH_SOLVE_MEMORY_BYTES/);
});

t.test('JSON may have as many budgets as a table, and none twice', async (t) => {
  const read = (count, extra = '') => {
    const fields = (value) => `{${Array.from({ length: count }, (_, name) => `"b${name}":${value}`)}${extra}}`;
    const body = Buffer.from(`{"budgets":${fields('{"atMost":1}')},"items":[{"id":1,"uses":${fields(1)}}]}`);
    return Promise.all(
      [true, false].map((mayScan) =>
        readUpload({ body, format: 'json', parameters: {} }, 'solve', DEFAULT_LIMITS, mayScan),
      ),
    );
  };
  for (const { instance } of await read(10_000)) t.equal(instance.budgets.length, 10_000);
  await t.rejects(read(10_001), /more budgets than the limit of 10000/);
  for (const name of ['b0', 'b127', 'b199'])
    await t.rejects(read(200, `,"${name}":1`), new RegExp(`"${name}" is given twice`));
});

t.test('a fault deep in a large text is found run by run, and told as in a small one', async (t) => {
  const label = 'x'.repeat(400);
  const items = Array.from({ length: 60_000 }, (_, id) => ({ id, label }));
  const ids = items.map(({ id }) => id);
  const rules = [{ of: [0] }, { if: ids, of: ids }].map((rule) => ({ ...rule, atLeast: 0 }));
  // The end is cut off, so a fault can only be found before the text is parsed whole.
  const faultOf = (change) => {
    const body = Buffer.from(JSON.stringify({ capacity: 1, items, rules, about: ids, ...change }).slice(0, -1));
    return readUpload({ body, format: 'json', parameters: {} }, 'explain', DEFAULT_LIMITS, false).catch(
      ({ detail }) => detail,
    );
  };
  t.match(await faultOf({}), /^The JSON breaks/);
  t.match(
    await faultOf({ items: items.with(50_000, { id: 1, sise: 2 }) }),
    /^At \/items\/50000\/sise: "sise" is not a field here/,
  );
  t.match(await faultOf({ rules: rules.with(1, { of: ids.with(7, []) }) }), /^At \/rules\/1\/of\/7: Expected a string/);
  t.match(await faultOf({ 'a/b': ids }), /^At \/a~1b: "a\/b" is not a field here/);
});
