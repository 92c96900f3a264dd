import { parseExpression } from '../expression/parse.js';
import type { Graph, Id, Item, VerifyRequest } from '../generated/types.js';
import { validators } from '../generated/validators.js';
import { digraphOf } from '../graph/digraph.js';
import { bytes, floats, integers } from '../support/arrays.js';
import { invalid, quote, tooMany } from '../support/errors.js';
import { readAmounts, type LongLiterals } from './amounts.js';
import { IdIndex, unknownId } from './ids.js';
import { DEFAULT_TIME_LIMIT_MS, type Instance, type Limits, type Operation, type Selection } from './instance.js';
import { readRules } from './rules.js';
import { explainSchemaError } from './schema-errors.js';

const SCHEMAS = {
  solve: 'SolveRequest',
  frontier: 'SolveRequest',
  recognize: 'RecognizeRequest',
  verify: 'VerifyRequest',
} as const;

const DEFAULT_MAX_POINTS = 10_000;

/** Checks a parsed request and turns it into whole numbers and flat arrays. Throws at the first fault. Linear. */
export function checkInstance(
  data: unknown,
  operation: Operation,
  limits: Limits,
  longLiterals: LongLiterals = new Map(),
): Instance {
  const validate = validators[SCHEMAS[operation]];
  // Taking the complaint out lets go of the request, which it refers to.
  if (!validate(data)) throw explainSchemaError(validate.errors!.splice(0)[0]);
  const request = data as Partial<VerifyRequest> & { items: Item[] };
  const { items, options = {} } = request;
  if (
    request.capacity === undefined &&
    Object.keys(request.budgets ?? {}).length === 0 &&
    (operation === 'solve' || operation === 'verify')
  ) {
    throw invalid('/capacity', '`capacity` is required, unless there are budgets. Add it.');
  }
  if (items.length > limits.maxItems) throw tooMany('items', limits.maxItems, 'KNAPGRAPH_MAX_ITEMS');
  const { timeLimitMs = Math.min(DEFAULT_TIME_LIMIT_MS, limits.maxTimeLimitMs) } = options;
  if (timeLimitMs > limits.maxTimeLimitMs) {
    const detail = `${timeLimitMs} is above the maximum of ${limits.maxTimeLimitMs}. Lower it; a job may run longer than a request.`;
    throw invalid('/options/timeLimitMs', detail);
  }

  const index = indexItems(items);
  return {
    constraint: request.constraint ?? 'all-neighbors',
    ...readAmounts(request, longLiterals, limits),
    graph: readGraph(request.graph ?? {}, items.length, index, limits),
    include: readItemList(request.include, '/include', index, items.length),
    exclude: readItemList(request.exclude, '/exclude', index, items.length),
    selected: readSelection(request, index, items.length),
    rules: readRules(request.rules ?? [], index, items.length, limits),
    ids: items.map((item) => item.id),
    labels: items.some((item) => item.label) ? items.map((item) => item.label ?? '') : undefined,
    order: options.order ?? 'items',
    timeLimitMs,
    epsilon: options.epsilon ?? 0,
    maxPoints: options.maxPoints ?? DEFAULT_MAX_POINTS,
  };
}

function indexItems(items: Item[]): IdIndex {
  const index = new IdIndex(items.length);
  for (let item = 0; item < items.length; item++) {
    const { id } = items[item];
    if (index.find(id) >= 0) {
      throw invalid(`/items/${item}/id`, `An earlier item already has the id ${quote(id)}. Give each item its own id.`);
    }
    index.add(id, item);
  }
  return index;
}

function readSelection(
  { selected = [], quantities }: Partial<VerifyRequest>,
  index: IdIndex,
  itemCount: number,
): Selection {
  const items = readItemList(selected, '/selected', index, itemCount);
  if (!quantities) return { items };
  if (quantities.length !== selected.length || items.length < selected.length) {
    throw invalid('/quantities', 'Give one quantity for each id in `selected`, and name each item there once.');
  }
  const copies = floats(itemCount);
  items.forEach((item, place) => (copies[item] = quantities[place]));
  return { items, copies };
}

/** The items that `ids` name, each once. */
function readItemList(ids: Id[] | undefined, pointer: string, index: IdIndex, itemCount: number): number[] {
  if (!ids) return [];
  const isListed = bytes(itemCount);
  const items: number[] = [];
  ids.forEach((id, position) => {
    const item = index.find(id);
    if (item < 0) throw unknownId(`${pointer}/${position}`, id);
    if (!isListed[item]) items.push(item);
    isListed[item] = 1;
  });
  return items;
}

function readGraph(graph: Graph, itemCount: number, index: IdIndex, limits: Limits): Instance['graph'] {
  const { edges = [], directed = true, reversed = false } = graph;
  if (graph.expression !== undefined) {
    if (graph.edges) throw invalid('/graph', 'The graph has both `edges` and `expression`. Keep one of them.');
    const expression = parseExpression(graph.expression, itemCount, (id) => index.find(id), limits.maxItems);
    if (reversed) expression.reverse();
    if (!directed) expression.forgetDirections();
    return expression;
  }

  if (edges.length > limits.maxEdges) throw tooMany('edges', limits.maxEdges, 'KNAPGRAPH_MAX_EDGES');
  const tails = integers(directed ? edges.length : 2 * edges.length);
  const heads = integers(tails.length);
  for (let edge = 0; edge < edges.length; edge++) {
    const ends = edges[edge];
    const tail = (tails[edge] = index.find(ends[0]));
    const head = (heads[edge] = index.find(ends[1]));
    if (tail < 0) throw unknownId(`/graph/edges/${edge}/0`, ends[0]);
    if (head < 0) throw unknownId(`/graph/edges/${edge}/1`, ends[1]);
    if (tail === head) throw invalid(`/graph/edges/${edge}`, `${quote(ends[0])} needs itself. Remove this dependency.`);
    if (directed) continue;
    tails[edges.length + edge] = head;
    heads[edges.length + edge] = tail;
  }
  return reversed ? digraphOf(itemCount, heads, tails) : digraphOf(itemCount, tails, heads);
}
