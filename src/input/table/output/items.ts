// A JSON request has no table of its own, so it gets one of its items. The page uses this too.
import type { Id, Item, Mode, SolveRequest, SourceTable } from '../../../generated/types.js';
import { tidy } from '../../../support/decimal.js';

type Line = Item & { readonly name?: Id };
type Field = (line: Line) => Id | undefined;

/** It has a row for each mode, and a column for each field that some row has. Stages are added up. Linear in its cells. */
export function tableOfItems({ items, graph = {}, objective }: SolveRequest): SourceTable {
  const needs = new Map<string, Id[]>(items.map(({ id }) => [`${id}`, []]));
  for (const [first, second] of graph.edges ?? []) {
    if (!graph.reversed || graph.directed === false) needs.get(`${first}`)!.push(second);
    if (graph.reversed || graph.directed === false) needs.get(`${second}`)!.push(first);
  }
  const lines = items.flatMap((own, item) =>
    (own.modes ?? [undefined]).map((mode) => ({ ...flattened(own, mode), item })),
  );
  const budgets = [...new Set(lines.flatMap(({ uses = {} }) => Object.keys(uses)))];
  const fields: [heading: string, Field, isAmount?: boolean][] = [
    ['id', ({ id }) => id],
    ['label', ({ label }) => label],
    ['option', ({ name }) => name],
    ['size', ({ size = 1 }) => size, true],
    ['profit', ({ size = 1, profit }) => (objective === 'size' ? size : (profit ?? 1)), true],
    ['quantity', ({ quantity }) => quantity, true],
    ['duration', ({ duration }) => duration, true],
    ['needs', ({ id }) => needs.get(`${id}`)!.join('; ') || undefined],
    ['earliest', ({ earliest }) => earliest],
    ['latest', ({ latest }) => latest],
    ['starts in', ({ startsIn }) => startsIn?.join('; ')],
    ...budgets.map((name): (typeof fields)[number] => [
      `uses ${name}`,
      ({ uses = {} }) => (Object.hasOwn(uses, name) ? uses[name] : undefined),
      true,
    ]),
  ];
  const kept = fields.filter(([heading, field]) => heading === 'id' || lines.some((line) => field(line) !== undefined));
  return {
    headings: kept.map(([heading]) => heading),
    headerRow: 1,
    delimiter: ',',
    rows: lines.map((line, place) => ({
      row: place + 2,
      cells: kept.map(([, field]) => `${field(line) ?? ''}`),
      item: line.item,
      ...(line.name !== undefined && { modes: [`${line.name}`] }),
    })),
    amounts: kept.flatMap(([, field, isAmount], column) =>
      isAmount ? { column, values: lines.map((line) => (field(line) as number | undefined) ?? null) } : [],
    ),
  };
}

/** An item in one of its modes, with its totals. */
export function flattened(item: Item, mode: Mode | undefined): Line {
  const { stages, ...line } = { ...item, ...mode, uses: (item.uses ?? mode?.uses) && { ...item.uses, ...mode?.uses } };
  if (!stages) return line;
  const uses = new Map<string, number>();
  for (const [name, amount] of stages.flatMap((stage) => Object.entries(stage.uses ?? {})))
    uses.set(name, tidy((uses.get(name) ?? 0) + amount));
  const size = stages.reduce((sum, { size = 0 }) => tidy(sum + size), 0);
  return { ...line, size, uses: Object.fromEntries(uses), duration: stages.length };
}

/** The same for the mode whose name reads so. */
export function flattenedIn(item: Item, name: string | undefined): Line {
  return flattened(
    item,
    item.modes?.find((mode) => `${mode.name}` === name),
  );
}
