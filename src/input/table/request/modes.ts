// From lines to items that have modes or stages. Lines with the same id are the modes of one item.
import type { Id, Item, Rule, SolveRequest } from '../../../generated/types.js';
import type { Columns, Edges } from '../../../instance/columns.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { folded } from '../../../support/words.js';
import { modesIn } from '../cells/cells.js';
import { EXCLUDED, OPEN } from '../extent/rows.js';
import type { ModeLines } from './mode-lines.js';
import type { Work } from './stages.js';

const DATES = ['earliest', 'latest', 'startsIn'] as const;
/** By line of a row: the periods that its cells name. */
export type DatesOfRows = (line: number) => Pick<Item, (typeof DATES)[number]>;

/** An item is excluded if all its lines are. Otherwise those are no modes, and if some are included, only those are. Linear. */
export function itemsOf(
  modeLines: ModeLines,
  { labels, quantity }: Columns,
  works: Work[],
  datesOf: DatesOfRows,
): Required<Pick<SolveRequest, 'items' | 'include' | 'exclude'>> {
  const { table, values, rows, origins } = modeLines;
  const { lines, fate, isIncluded } = rows;
  const placesById = new Map<string, number[]>();
  lines.forEach((line, place) => {
    if (!placesById.has(values.ids.at(line))) placesById.set(values.ids.at(line), []);
    placesById.get(values.ids.at(line))!.push(place);
  });
  const [include, exclude]: Id[][] = [[], []];
  const items = Array.from(placesById, ([id, all], item): Item => {
    const complain = (place: number, role: 'mode' | (typeof DATES)[number], detail: string): void =>
      table.faults.add(
        `/items/${item}/${role === 'mode' ? 'modes' : role}`,
        table.cells.rows[lines[place]],
        table.roles[role][0].heading,
        detail,
      );
    const nameAt = (place: number): string | undefined =>
      modesIn(table.roles.mode.at(0)?.cells.at(lines[place]) ?? '').at(0);
    const names = new Set<string>();
    for (const place of all.length > 1 ? all : []) {
      const name = nameAt(place);
      if (name === undefined)
        complain(
          place,
          'mode',
          `${quote(id)} has several rows, so each needs a mode. Enter one, or give the row its own id.`,
        );
      else if (names.size === names.add(folded(name)).size)
        complain(place, 'mode', `${quote(id)} already has the mode ${quote(name)}. Keep one of them, or rename it.`);
    }
    const dates: ReturnType<DatesOfRows> = {};
    for (const place of all) {
      for (const field of DATES) {
        const own = datesOf(origins?.[lines[place]] ?? lines[place])[field];
        if (dates[field] === undefined) Object.assign(dates, { [field]: own });
        else if (own !== undefined && `${own.toString()}` !== dates[field].toString())
          complain(
            place,
            field,
            `An earlier row of ${quote(id)} says otherwise, but an item has the same dates in all its modes. Correct one of them.`,
          );
      }
    }

    const open = all.filter((place) => fate[lines[place]] === OPEN);
    const wanted = open.filter((place) => isIncluded[lines[place]]);
    const kept = [wanted, open, all].find(({ length }) => length > 0)!;
    if (all.some((place) => isIncluded[lines[place]])) include.push(id);
    if (all.every((place) => fate[lines[place]] === EXCLUDED)) exclude.push(id);
    return {
      id,
      label: all.map((place) => labels?.at(place)).find(Boolean),
      quantity: quantity && Math.max(...kept.map((place) => quantity[place])),
      ...(nameAt(kept[0]) === undefined
        ? works[kept[0]]
        : { modes: kept.map((place) => ({ name: nameAt(place) ?? '-', ...works[place] })) }),
      ...dates,
    };
  });
  return { items, include, exclude };
}

/** The arcs between lines as edges between ids. */
export function edgesBetweenIds({ tails, heads }: Edges, { values: { ids } }: ModeLines): Id[][] {
  return Array.from(tails, (tail, arc) => [ids.at(tail), ids.at(heads[arc])]).filter(([tail, head]) => tail !== head);
}

/** A rule names an item once, however many of its lines it counts. */
export function onItems(rule: Rule): Rule[] {
  const of = [...new Set(rule.of)].filter((id) => !rule.if?.includes(id));
  return of.length < new Set(rule.of).size ? [] : [{ ...rule, of }];
}

/** Links speak of the item, so they hold in all its modes. */
export function warnOfUnevenLinks({ table: { roles, warnings }, values: { ids, names }, rows }: ModeLines): void {
  const columns = [...roles.needs, ...roles.blocks, ...roles.corequisites, ...roles.conflicts];
  const isUneven = (line: number): boolean =>
    columns.some(({ cells }) => cells.at(line) !== cells.at(names.firstOf(line)));
  const uneven = new Set(rows.lines.filter(isUneven).map((line) => ids.at(line)));
  if (uneven.size > 0)
    warnings.stress(
      'links',
      `The rows of these items differ in their links, but each link holds whichever mode is chosen: ${quoteAll([...uneven], 5)}. To tie a link to one way, give that its own id, and put the ways into a group.`,
    );
}
