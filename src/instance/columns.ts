import type { Id, Item, SolveRequest } from '../generated/types.js';
import { floats, integers } from '../support/arrays.js';
import { invalid, quote, tooMany } from '../support/errors.js';
import { indexed, type Indexed } from '../support/indexed.js';
import type { Sparse } from '../support/sparse.js';
import { IdIndex, repeatedId, unknownId, type FindItem } from './ids.js';
import type { Limits } from './instance.js';
import { hasModes, missing, readModes, type Modes } from './modes.js';

/** A request's items and edges in flat arrays, as every reader gives them. A field that no item has is undefined. */
export interface Columns {
  /** All different. */
  readonly ids: Indexed<Id>;
  readonly index?: IdIndex;
  readonly labels?: Indexed<string>;
  /** With these, sizes and uses are by stage, and profits by mode. */
  readonly modes?: Modes;
  readonly size: Float64Array | undefined;
  readonly profit: Float64Array | undefined;
  readonly quantity?: Float64Array;
  /** By item: the name of a period, if it has one. */
  readonly earliest?: readonly (Id | undefined)[];
  readonly latest?: readonly (Id | undefined)[];
  readonly startsIn?: readonly (Id[] | undefined)[];
  /** By stage, or else by budget. */
  readonly uses?: readonly Item['uses'][] | Map<string, Sparse>;
  /** Undefined if they are still in the request. */
  readonly edges?: Edges;
}

/** By edge: two different items. */
export interface Edges {
  readonly tails: Int32Array;
  readonly heads: Int32Array;
}

/** The columns of a request that fits its schema. Throws at the first fault. Linear. */
export function columnsOf({ items, objective, periods }: SolveRequest, limits: Limits): Columns {
  if (items.length > limits.maxItems) throw tooMany('items', limits.maxItems, 'KNAPGRAPH_MAX_ITEMS');
  const withProfit = objective === 'size' ? items.findIndex(hasProfit) : -1;
  if (withProfit >= 0) throw profitBesideObjective(withProfit);
  const ids = indexed(items.map((item) => item.id));
  const index = new IdIndex(ids);
  const repeat = index.firstRepeat;
  if (repeat >= 0) throw repeatedId(repeat, ids.at(repeat));
  const unusual = items.filter(
    (item) => (item.label ?? item.quantity ?? item.uses ?? item.earliest ?? item.latest ?? item.startsIn) !== undefined,
  );
  const amounts = items.some(hasModes)
    ? readModes(items, periods?.length)
    : {
        size: readField(items, 'size'),
        profit: readField(items, 'profit'),
        uses: unusual.some((item) => item.uses) ? items.map((item) => item.uses) : undefined,
      };
  return {
    ids,
    index,
    labels: unusual.some((item) => item.label) ? indexed(items.map((item) => item.label ?? '')) : undefined,
    ...amounts,
    quantity: unusual.some((item) => item.quantity)
      ? Float64Array.from(items, (item) => item.quantity ?? 1)
      : undefined,
    earliest: unusual.some((item) => item.earliest !== undefined) ? items.map((item) => item.earliest) : undefined,
    latest: unusual.some((item) => item.latest !== undefined) ? items.map((item) => item.latest) : undefined,
    startsIn: unusual.some((item) => item.startsIn) ? items.map((item) => item.startsIn) : undefined,
  };
}

function hasProfit({ profit, modes }: Item): boolean {
  return profit !== undefined || modes?.some((mode) => mode.profit !== undefined) === true;
}

export function edgesOf(edges: Id[][], find: FindItem, { maxEdges }: Limits): Edges {
  if (edges.length > maxEdges) throw tooMany('edges', maxEdges, 'KNAPGRAPH_MAX_EDGES');
  const [tails, heads] = [integers(edges.length), integers(edges.length)];
  for (let edge = 0; edge < edges.length; edge++) {
    const ends = edges[edge];
    if ((tails[edge] = find(ends[0])) < 0) throw unknownId(`/graph/edges/${edge}/0`, ends[0]);
    if ((heads[edge] = find(ends[1])) < 0) throw unknownId(`/graph/edges/${edge}/1`, ends[1]);
    if (tails[edge] === heads[edge])
      throw invalid(`/graph/edges/${edge}`, `${quote(ends[0])} needs itself. Remove this dependency.`);
  }
  return { tails, heads };
}

export function profitBesideObjective(item: number): Error {
  return invalid(
    `/items/${item}/profit`,
    'With the objective "size", each profit is the size. Remove the profits, or the objective.',
  );
}

function readField(items: Item[], field: 'size' | 'profit'): Float64Array | undefined {
  const values = floats(items.length);
  let firstMissing = -1;
  let isGiven = false;
  for (let item = 0; item < items.length; item++) {
    const value = field === 'size' ? items[item].size : items[item].profit;
    if (value !== undefined) isGiven = true;
    else if (firstMissing < 0) firstMissing = item;
    values[item] = (value ?? 0) + 0;
  }
  if (!isGiven || firstMissing < 0) return isGiven ? values : undefined;
  throw missing(`/items/${firstMissing}`, field);
}
