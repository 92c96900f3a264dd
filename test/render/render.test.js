import t from 'tap';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { Board } from '../../dist/pool/board.js';
import { perform } from '../../dist/pool/perform.js';
import { generate } from '../support/instances.js';
import { PLAN } from '../support/samples.js';

async function draw(operation, request, output = 'svg') {
  const upload = { body: Buffer.from(JSON.stringify(request)), format: 'json', parameters: {} };
  const result = await perform({ task: { operation, upload, output, limits: DEFAULT_LIMITS } }, new Board());
  const bytes = Buffer.from(result.document);
  const texts = [...`${bytes}`.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) =>
    text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  );
  return { bytes, svg: `${bytes}`, texts };
}

t.test('chosen items are marked by a sign, not by color alone', async (t) => {
  const { texts, svg } = await draw('solve', PLAN);
  for (const text of ['Profit 10, proven optimal', '✓ login', '✓ billing', 'themes']) t.ok(texts.includes(text), text);
  t.equal(svg.match(/<polygon/g).length, 1, 'one arrow');
});

t.test('a picture shows labels and warnings', async (t) => {
  const body = Buffer.from('id,Title,size,profit,<b>\na,Sign in,1,1,x');
  const upload = { body, format: 'csv', parameters: { capacity: '1' } };
  const task = { operation: 'solve', upload, output: 'svg', limits: DEFAULT_LIMITS };
  t.match(`${Buffer.from((await perform({ task }, new Board())).document)}`, /&#60;b&#62;.* was ignored[^]*✓ Sign in/);
});

t.test('a picture shows conflicts, groups and copies', async (t) => {
  const items = [{ id: 'a', quantity: 3, profit: 9 }, ...['b', 'c'].map((id) => ({ id, profit: 1 }))];
  const rules = [
    { of: ['a', 'b'], atMost: 1 },
    { name: 'north', of: ['a', 'b', 'c'], atMost: 2 },
  ];
  const { svg, texts } = await draw('solve', { capacity: 4, items, rules });
  for (const text of ['✓ 3 × a', 'at most 2', 'north']) t.ok(texts.includes(text), text);
  t.match(svg, /stroke="#b3261e"/);
});

t.test('a picture shows what is used of each budget', async (t) => {
  const { texts } = await draw('solve', {
    items: [{ id: 'a', uses: { design: 3 } }],
    budgets: { design: { atMost: 4 } },
  });
  for (const text of ['design', '3 of at most 4']) t.ok(texts.includes(text), text);
});

t.test('ids stay text, whatever they hold', async (t) => {
  const ids = ['<script>x</script>', '"/><a href="x', '\\N&amp;', 'a\0\x1b\ud800\uffff', '{a|b}', 'x'.repeat(5000)];
  const request = {
    ...PLAN,
    capacity: 0,
    items: ids.map((id) => ({ id })),
    graph: {
      edges: [
        [ids[0], ids[1]],
        [ids[1], ids[2]],
      ],
    },
  };
  for (const operation of ['solve', 'recognize']) {
    const { svg, texts } = await draw(operation, request);
    t.strictSame(
      [...new Set(svg.match(/(?<=<)\w+/g))].filter((name) => !/^(svg|title|g|rect|text|path|polygon)$/.test(name)),
      [],
    );
    for (const id of ids.slice(0, 3)) t.ok(texts.includes(id), id);
    t.equal(
      (await draw(operation, request, 'png')).bytes.toString('latin1', 1, 4),
      'PNG',
      'a strict XML parser reads it',
    );
  }
});

t.test('a PNG shows its labels', async (t) => {
  const [first, second] = await Promise.all(
    ['ab', 'ba'].map((id) => draw('solve', { ...PLAN, items: [{ id }], graph: {} }, 'png')),
  );
  t.notOk(first.bytes.equals(second.bytes));
});

/** Each as x, y, width and height on the page. */
function boxesIn(svg) {
  const origins = [[0, 0]];
  const parts =
    /<g(?: transform="translate\((\S+) (\S+)\))?|<\/g>|<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/g;
  return [...svg.matchAll(parts)].flatMap(([part, right = 0, down = 0, x, y, width, height]) => {
    const [left, top] = origins.at(-1);
    if (part === '</g>') origins.pop();
    else if (x === undefined) origins.push([left + Number(right), top + Number(down)]);
    return x === undefined ? [] : [[left + Number(x), top + Number(y), Number(width), Number(height)]];
  });
}

t.test('a backlog of small groups and loose items fills its picture, at a width that needs no zoom', async (t) => {
  const { items, graph, capacity } = generate({ shape: 'in-tree', count: 200 });
  const labelled = items.map((item) => ({ ...item, label: `Improve the feature ${item.id}` }));
  const { svg } = await draw('solve', { capacity, items: labelled, graph: { edges: graph.edges.slice(0, 80) } });
  const [width, height] = /viewBox="0 0 (.*?)"/.exec(svg)[1].split(' ').map(Number);
  const covered = boxesIn(svg).reduce((sum, box) => sum + box[2] * box[3], 0) / (width * height);
  t.ok(width < 1700 && covered > 0.3, `${width} wide, and ${covered} covered`);
});

t.test('at 200 items each has a box of its own, inside a picture of a sane size', async (t) => {
  for (const shape of ['edgeless', 'tree', 'path', 'cograph', 'msp', 'digraph']) {
    const { svg } = await draw('solve', generate({ shape, count: 200 }));
    const boxes = boxesIn(svg);
    const overlap = ([x, y, width, height], other) =>
      x < other[0] + other[2] && other[0] < x + width && y < other[1] + other[3] && other[1] < y + height;
    t.strictSame(
      [boxes.length, boxes.some((box, index) => boxes.slice(0, index).some((other) => overlap(box, other)))],
      [200, false],
      shape,
    );
    t.ok(
      /viewBox="(.*?)"/
        .exec(svg)[1]
        .split(' ')
        .every((extent) => extent < 4000),
    );
  }
});

t.test('larger instances get a summary', async (t) => {
  const request = generate({ shape: 'msp', count: 5000 });
  t.ok((await draw('solve', request)).texts.includes('Most profitable, left out'));
  const { texts } = await draw('recognize', request);
  t.ok(texts.length < 200 && texts.some((text) => /^\d+ items$/.test(text)));
});

t.test('witnesses, curves and answers with no selection are drawn', async (t) => {
  t.match(
    (await draw('recognize', generate({ shape: 'dense-dag', count: 12 }))).texts.join(),
    /not a directed tree.*not a directed co-graph.*not an msp/,
  );
  t.match((await draw('frontier', PLAN)).texts.join(), /4 points.*Capacity,Best profit/);
  for (const operation of ['solve', 'frontier'])
    t.ok(
      (await draw(operation, { ...PLAN, capacity: 0, include: ['login'] })).texts.includes('No selection is feasible'),
    );
  for (const operation of ['solve', 'recognize', 'frontier'])
    t.notMatch((await draw(operation, { ...PLAN, capacity: 0, items: [], graph: {} })).svg, /NaN|Infinity/);
});

t.test('a roadmap has a lane for each team, and a long item spans its periods', async (t) => {
  const budgets = { web: { atMost: 5 }, app: { atMost: 5 } };
  const { svg } = await draw('solve', {
    periods: [3, 2, 1].map((factor, place) => ({ name: `S${place + 1}`, factor, budgets })),
    items: [
      { id: 'billing', size: 10, profit: 9, uses: { web: 10 }, duration: 2 },
      { id: 'search', size: 4, profit: 4, modes: ['web', 'app'].map((name) => ({ name, uses: { [name]: 4 } })) },
    ],
  });
  const rows = [...svg.matchAll(/<text[^>]* y="([\d.]+)"[^>]*>(web|app|billing|search)</g)].sort((a, b) => a[1] - b[1]);
  t.strictSame(
    rows.slice(-4).map(([, , text]) => text),
    ['app', 'search', 'web', 'billing'],
  );
  const widths = [...svg.matchAll(/<rect[^>]* width="([\d.]+)"[^>]* rx=/g)].map(([, width]) => Number(width));
  t.ok(Math.max(...widths) > 2 * Math.min(...widths), `${widths}`);
});

t.test('a picture speaks in the captions of its request', async (t) => {
  const captions = { title: 'Our plan', size: { name: 'Effort', unit: 'days' }, profit: { name: 'Gain', unit: '$' } };
  const { texts } = await draw('solve', { ...PLAN, options: { captions } });
  t.match(texts.join('\n'), /^Our plan[^]*Effort 4 days, Gain \$9/);
  t.notMatch(texts.join('\n'), /profit|size/i);
});
