// A selection as a request states it.
import type { Id, VerifyRequest } from '../generated/types.js';
import { bytes, floats, integers } from '../support/arrays.js';
import { invalid, quote } from '../support/errors.js';
import { listed } from '../support/words.js';
import type { Columns } from './columns.js';
import { unknownId, type FindItem } from './ids.js';
import type { Selection } from './instance.js';
import { modesOf, type Modes } from './modes.js';
import { periodNamed, type Timeline } from './timeline.js';

/** Linear. */
export function readSelection(
  { selected = [], quantities, placed = [], modes: names }: Partial<VerifyRequest>,
  find: FindItem,
  { ids, modes }: Columns,
  timeline: Timeline | undefined,
): Selection {
  const items = readItemList(selected, '/selected', find, ids.length);
  const byItem = <Value, Numbers extends Int32Array | Float64Array>(
    [field, unit]: string[],
    values: Value[],
    numbers: Numbers,
    read: (value: Value, pointer: string, item: number) => number,
  ): Numbers => {
    if (values.length !== selected.length || items.length < selected.length)
      throw invalid(`/${field}`, `Give one ${unit} for each id in \`selected\`, and name each item there once.`);
    items.forEach((item, place) => (numbers[item] = read(values[place], `/${field}/${place}`, item)));
    return numbers;
  };
  if (!modes?.names && names?.some((name) => name !== null))
    throw invalid('/modes', 'No item has modes. Remove this list, or give the items their `modes`.');
  return {
    items,
    placed:
      timeline &&
      byItem(['placed', 'period'], placed, integers(ids.length), (name, pointer) =>
        periodNamed(timeline.periods, name, pointer),
      ),
    copies: quantities && byItem(['quantities', 'quantity'], quantities, floats(ids.length), (copies) => copies),
    modes:
      modes &&
      byItem(
        ['modes', 'mode or null'],
        names ?? selected.map(() => null),
        integers(ids.length),
        (name, pointer, item) => modeNamed(modes, item, name, pointer, ids.at(item)),
      ),
  };
}

/** Undefined if the item has no such mode. */
export function findMode(modes: Modes, item: number, name: Id | null): number | undefined {
  const keyOf = (own: Id | null = null): string | null => (own === null ? null : `${own}`);
  return modesOf(modes, item).find((mode) => keyOf(modes.names?.[mode]) === keyOf(name));
}

function modeNamed(modes: Modes, item: number, name: Id | null, pointer: string, id: Id): number {
  const mode = findMode(modes, item, name);
  if (mode !== undefined) return mode;
  const names = modesOf(modes, item).map((own) => modes.names![own]);
  if (names[0] === null) throw invalid(pointer, `${quote(id)} has no modes. Give null for it.`);
  const fault = name === null ? 'needs a mode' : `has no mode ${quote(name)}`;
  throw invalid(pointer, `${quote(id)} ${fault}. Give one of these in \`modes\`: ${listed(names.map(quote))}.`);
}

/** The items that `ids` name, each once. */
export function readItemList(ids: Id[] | undefined, pointer: string, find: FindItem, itemCount: number): number[] {
  if (!ids) return [];
  const isListed = bytes(itemCount);
  const items: number[] = [];
  ids.forEach((id, position) => {
    const item = find(id);
    if (item < 0) throw unknownId(`${pointer}/${position}`, id);
    if (!isListed[item]) items.push(item);
    isListed[item] = 1;
  });
  return items;
}
