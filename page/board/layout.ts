// Where each card stands on the board. A pin counts at once, before the plan has followed it. Linear.
import type { Item } from '../../src/generated/types.js';
import type { Placement } from '../../src/input/table/output/marks.js';
import { folded } from '../../src/support/words.js';
import { ALPHABET, modeHeadingOf, type Row } from '../parts/columns.js';
import type { Planned } from '../service/use-outcome.js';
import type { Pin } from '../state/index.js';

export interface Column {
  readonly title: string;
  /** What a card gets that is moved here. */
  readonly pin: Omit<Pin, 'id'>;
}

export interface Spot {
  readonly item: Item;
  readonly lane: number;
  readonly column: number;
  readonly span: number;
  readonly mode?: string;
  /** All that a search can find it by. */
  readonly text: string;
}

export interface Layout {
  readonly columns: Column[];
  /** Their words. With no heading there is one, which is empty. */
  readonly lanes: string[];
  readonly areModes: boolean;
  readonly spots: Spot[];
}

export function layoutOf(
  read: Planned['read'],
  heading: string,
  placements: Map<string, Placement>,
  pins: Map<string, Pin>,
): Layout {
  const { items, periods } = read.request;
  const columns: Column[] = [
    ...(periods?.map(({ name }): Column => ({ title: `${name}`, pin: { side: 'in', period: `${name}` } })) ?? [
      { title: 'In the plan', pin: { side: 'in' } },
    ]),
    { title: 'Not planned', pin: { side: 'out' } },
  ];
  const columnOf = (period: string | undefined): number => columns.findIndex(({ pin }) => pin.period === period);

  const [cell, areModes] = [heading ? read.table.headings.lastIndexOf(heading) : -1, heading === modeHeadingOf(read)];
  const wordsOf = ({ cells, modes }: Row): string[] => (areModes && modes) || [cells[cell] ?? ''];
  const rowsOf = items.map((): Row[] => []);
  for (const row of read.table.rows) if (row.item !== undefined) rowsOf[row.item].push(row);
  const words = new Map(
    rowsOf
      .flat()
      .flatMap(wordsOf)
      .reverse()
      .map((word) => [folded(word), word]),
  );
  const lanes = [...words.values()].sort((a, b) => Number(!a) - Number(!b) || ALPHABET.compare(a, b));
  const laneOf = new Map(lanes.map((word, lane) => [folded(word), lane]));

  const spots = items.map((item, place): Spot => {
    const [pin, placement, rows] = [pins.get(`${item.id}`), placements.get(`${item.id}`), rowsOf[place]];
    const isIn = pin ? pin.side === 'in' : placement !== undefined;
    const column = isIn ? columnOf(pin?.period ?? placement?.period) : -1;
    const span = column >= 0 && placement?.finished ? 1 + columnOf(placement.finished) - columnOf(placement.period) : 1;
    const mode = pin?.mode ?? placement?.mode ?? item.modes?.[0].name.toString();
    const row = rows.find(({ modes }) => modes?.includes(mode!)) ?? rows[0];
    return {
      item,
      lane: laneOf.get(folded(areModes && mode ? mode : wordsOf(row)[0])) ?? 0,
      column: column < 0 ? columns.length - 1 : column,
      span: Math.max(1, Math.min(span, columns.length - 1 - column)),
      mode,
      text: folded([item.id, ...row.cells].join('\n')),
    };
  });
  return { columns, lanes, areModes, spots };
}
