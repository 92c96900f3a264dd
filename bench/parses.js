// A whole solve over HTTP, in units of one `JSON.parse` of its instance.
import { generate } from '../test/support/instances.js';
import { assertSound } from '../test/support/oracle.js';
import { head, mebibytesOf, post, quantile, row, startService, timed } from './measure.js';

function renamed({ items, graph, ...rest }, nameOf) {
  return {
    ...rest,
    items: items.map((item) => ({ ...item, id: nameOf(item.id) })),
    graph: { edges: graph.edges.map((ends) => ends.map(nameOf)) },
  };
}

function asTable({ items, graph }) {
  const needs = new Map(items.map(({ id }) => [id, []]));
  for (const [tail, head] of graph.edges) needs.get(tail).push(head);
  return [
    'id,size,profit,needs',
    ...items.map(({ id, size, profit }) => `${id},${size},${profit},${needs.get(id).join(';')}`),
  ].join('\n');
}

const TRIES = 4;

const likeAHash = (id) => (Math.imul(id, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0').repeat(8);

const CASES = {
  'A tree of 100,000 items with ids of 64 characters': (seed) => ({
    request: renamed(generate({ shape: 'tree', count: 1e5, seed }), likeAHash),
  }),
  'A tree of 1,000,000 items': (seed) => ({ request: generate({ shape: 'tree', count: 1e6, seed }) }),
  'An msp-digraph of 1,000,000 items': (seed) => ({ request: generate({ shape: 'msp', count: 1e6, seed }) }),
  'A tree of 1,000,000 items as a table': (seed) => ({
    request: generate({ shape: 'tree', count: 1e6, seed }),
    isTable: true,
  }),
};

async function leastTime(action) {
  const times = [];
  while (times.length < TRIES) times.push((await timed(action)).ms);
  return Math.min(...times);
}

/** Each side is the least of several tries, so that one slow parse cannot flatter the ratio. Each figure is the median of three instances. */
export async function parses() {
  head('Instance', 'JSON.parse, ms', 'Solve, ms', 'Parses', 'Highest peak, MiB');
  for (const [name, make] of Object.entries(CASES)) {
    const runs = [];
    for (const seed of [1, 2, 3]) {
      const { request, isTable } = make(seed);
      const text = JSON.stringify(request);
      const parseMs = await leastTime(() => JSON.parse(text));
      const service = await startService();
      const query = `?timeLimitMs=60000${isTable ? `&capacity=${request.capacity}` : ''}`;
      const [body, type] = isTable ? [asTable(request), 'text/csv'] : [text, 'application/json'];
      const answers = [];
      while (answers.length < TRIES) answers.push(await post(`${service.url}/v1/solve${query}`, body, type));
      const [answer] = answers.sort((a, b) => a.ms - b.ms);
      runs.push([parseMs, answer.ms, answer.isProven ? answer.ms / parseMs : Infinity, mebibytesOf(service.child)]);
      await service.stop();
      assertSound(request, isTable ? { ...answer, selected: answer.selected.map(Number) } : answer);
    }
    row(
      name,
      ...[0.5, 0.5, 0.5, 1].map((share, column) =>
        quantile(
          runs.map((run) => run[column]),
          share,
        ),
      ),
    );
  }
}
