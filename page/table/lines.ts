// The table's rows as they are shown: filtered, sorted, grouped, and with totals. Linear, apart from the sorting.
import type { Item } from '../../src/generated/types.js';
import { placementsIn, type Placement } from '../../src/input/table/output/marks.js';
import { tidy } from '../../src/support/decimal.js';
import { folded } from '../../src/support/words.js';
import { ALPHABET, groupedBy, type Row } from '../parts/columns.js';
import { shown } from '../parts/words.js';
import type { Planned } from '../service/use-outcome.js';
import type { Read } from '../state/index.js';

/** Stands for the column of fates where a column's index is wanted. */
export const FATE = -1;

export interface Arrangement {
  readonly search: string;
  /** Empty for all rows, or `in`, `out`, `pinned`, `faults`, or `period:` and a name. */
  readonly filter: string;
  /** A heading, or empty for no groups. */
  readonly groupBy: string;
  readonly sortBy?: number;
  readonly isDescending?: boolean;
}

export interface RowLine {
  readonly row: Row;
  readonly item?: Item;
  readonly placement?: Placement;
  readonly fate: string;
}

/** The sums, by column, over those of some rows that are in the plan. */
export interface TotalLine {
  readonly title: string;
  readonly count: string;
  readonly sums: Map<number, string>;
}

export type Line = RowLine | TotalLine;

/** The column that names a row, those of its size and its value, and then the rest in the order of the file. */
export function columnsOf({ table, reading }: Read): number[] {
  const { headings } = table!;
  const { label, id, size, profit } = reading?.columns ?? { label: 'label' };
  const [name, ...numbers] = [label ?? id, size, profit].map((heading) =>
    heading ? headings.lastIndexOf(heading) : -1,
  );
  return [...new Set([Math.max(0, name), ...numbers.filter((column) => column >= 0), ...headings.keys()])];
}

export function rowLinesOf(read: Read, planned: Planned | undefined): RowLine[] {
  const placements = planned?.answer.selected && placementsIn(planned.answer);
  return read.table!.rows.map((row) => {
    const item = row.item === undefined ? undefined : read.request!.items[row.item];
    const placement = item && placements?.get(`${item.id}`);
    const where = placement && (placement.period ?? (placement.copies > 1 ? `In × ${shown(placement.copies)}` : 'In'));
    const otherwise = row.done ? 'Done' : item ? placements && 'Out' : read.request && 'Skipped';
    return { row, item, placement, fate: where ?? otherwise ?? '' };
  });
}

/** `isMarked` tells the rows that the filters `pinned` and `faults` keep. The last line is the total of all. */
export function arranged(
  read: Read,
  all: RowLine[],
  arrangement: Arrangement,
  isMarked: (line: RowLine) => boolean = () => true,
): Line[] {
  const { search, filter, groupBy, sortBy, isDescending } = arrangement;
  const wanted = folded(search.trim());
  const passes = (line: RowLine): boolean => {
    if (filter === 'in' || filter === 'out')
      return filter === 'in' ? line.placement !== undefined : line.fate === 'Out';
    return filter.startsWith('period:') ? filter === `period:${line.placement?.period}` : !filter || isMarked(line);
  };
  const lines = all.filter((line) => passes(line) && (!wanted || folded(line.row.cells.join('\n')).includes(wanted)));
  const placeOf = new Map(all.map(({ row }, place) => [row, place]));
  if (sortBy !== undefined) lines.sort(comparisonBy(read, sortBy, isDescending ? -1 : 1, placeOf));
  const groups = groupBy
    ? groupedBy(
        read.table!,
        lines.map(({ row }) => row),
        groupBy,
      )
    : [];
  const grouped = groups.flatMap(({ word, rows }) => {
    const own = rows.map((row) => all[placeOf.get(row)!]);
    return [totalOf(read, word || `No ${groupBy}`, own, placeOf), ...own];
  });
  return [...(groupBy ? grouped : lines), totalOf(read, 'Total in the plan', lines, placeOf)];
}

/** Empty cells come last, either way. */
function comparisonBy(
  { table, request }: Read,
  column: number,
  sign: number,
  placeOf: Map<Row, number>,
): (first: RowLine, second: RowLine) => number {
  const values = table!.amounts?.find((amounts) => amounts.column === column)?.values;
  const periods = new Map(request?.periods?.map(({ name }, place) => [`${name}`, place]));
  const keyOf = ({ row, item, placement }: RowLine): number | string | null => {
    if (column === FATE) return placement ? (periods.get(placement.period!) ?? 0) : item ? periods.size + 1 : null;
    return values ? values[placeOf.get(row)!] : row.cells[column] || null;
  };
  return (first, second) => {
    const [one, other] = [keyOf(first), keyOf(second)];
    if (one === null || other === null) return Number(one === null) - Number(other === null);
    return sign * (typeof one === 'number' ? one - (other as number) : ALPHABET.compare(one, other as string));
  };
}

/** Sizes and values count as the plan counts them. In other columns a summary repeats its parts, and is left out. */
function totalOf({ table, reading }: Read, title: string, lines: RowLine[], placeOf: Map<Row, number>): TotalLine {
  const planned = lines.filter(({ placement }) => placement);
  const { size, profit, quantity } = reading?.columns ?? { quantity: 'quantity' };
  const summed = (table!.amounts ?? []).filter(
    ({ column, unit }) => unit !== '%' && table!.headings[column] !== quantity,
  );
  const sums = summed.map(({ column, values, unit }): [number, string] => {
    const heading = table!.headings[column];
    const amountOf = ({ row, item }: RowLine): number =>
      heading === size
        ? item!.size!
        : heading === profit
          ? item!.profit!
          : row.summary
            ? 0
            : (values[placeOf.get(row)!] ?? 0);
    const terms = planned.map((line) => amountOf(line) * line.placement!.copies);
    const magnitude = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    return [
      column,
      shown(
        tidy(
          terms.reduce((sum, term) => sum + term, 0),
          magnitude,
        ),
        unit,
      ),
    ];
  });
  const count = `${shown(planned.length)} of ${shown(lines.filter(({ item }) => item).length)}`;
  return { title, count, sums: new Map(sums) };
}
