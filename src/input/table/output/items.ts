// A JSON request has no table of its own, so it gets one of its items. The page uses this too.
import type { Id, Item, SolveRequest, SourceTable } from '../../../generated/types.js';

type Field = (item: Item) => Id | undefined;

/** It has a column for each field that some item has. Linear in its cells. */
export function tableOfItems({ items, graph = {}, objective }: SolveRequest): SourceTable {
  const needs = new Map<string, Id[]>(items.map(({ id }) => [`${id}`, []]));
  for (const [first, second] of graph.edges ?? []) {
    if (!graph.reversed || graph.directed === false) needs.get(`${first}`)!.push(second);
    if (graph.reversed || graph.directed === false) needs.get(`${second}`)!.push(first);
  }
  const budgets = [...new Set(items.flatMap(({ uses = {} }) => Object.keys(uses)))];
  const fields: [heading: string, Field, isAmount?: boolean][] = [
    ['id', ({ id }) => id],
    ['label', ({ label }) => label],
    ['size', ({ size = 1 }) => size, true],
    ['profit', ({ size = 1, profit }) => (objective === 'size' ? size : (profit ?? 1)), true],
    ['quantity', ({ quantity }) => quantity, true],
    ['needs', ({ id }) => needs.get(`${id}`)!.join('; ') || undefined],
    ['earliest', ({ earliest }) => earliest],
    ['latest', ({ latest }) => latest],
    ...budgets.map((name): (typeof fields)[number] => [
      `uses ${name}`,
      ({ uses = {} }) => (Object.hasOwn(uses, name) ? uses[name] : undefined),
      true,
    ]),
  ];
  const kept = fields.filter(([heading, field]) => heading === 'id' || items.some((item) => field(item) !== undefined));
  return {
    headings: kept.map(([heading]) => heading),
    headerRow: 1,
    delimiter: ',',
    rows: items.map((own, item) => ({ row: item + 2, cells: kept.map(([, field]) => `${field(own) ?? ''}`), item })),
    amounts: kept.flatMap(([, field, isAmount], column) =>
      isAmount ? { column, values: items.map((item) => (field(item) as number | undefined) ?? null) } : [],
    ),
  };
}
