// The table's rows as they are shown: filtered, sorted, grouped, and with totals. Linear, apart from the sorting.
import type { Item } from '../../src/generated/types.js';
import { flattenedIn } from '../../src/input/table/output/items.js';
import { placementsIn, type Placement } from '../../src/input/table/output/marks.js';
import { tidy } from '../../src/support/decimal.js';
import { plainHeading, shown } from '../../src/support/units.js';
import { folded } from '../../src/support/words.js';
import { ALPHABET, groupedBy, type Row } from '../parts/columns.js';
import type { Planned } from '../service/use-outcome.js';
import type { Read } from '../state/index.js';

/** Stands for the column of fates where a column's index is wanted. */
export const FATE = -1;

/** The numbers under such a heading name or order things, and add up to nothing. */
const NO_AMOUNT =
  /^(?:#|no\.?|nr\.?|number|row|rank|order|priority|year|quarter|month|week)$|\b(?:id|key|sprint|iteration|period|release|version)s?$|^sprint (?:no|nr|number|#)/i;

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

function describePlacement({ period, finished = period, mode, copies }: Placement, { modes }: Row): string {
  const when = finished === period ? period : `${period} to ${finished}`;
  return `${when ?? (copies > 1 ? `In × ${shown(copies)}` : 'In')}${modes?.[1] ? `, ${mode}` : ''}`;
}

export function rowLinesOf(read: Read, planned: Planned | undefined): RowLine[] {
  const placements = planned?.answer.selected && placementsIn(planned.answer);
  return read.table!.rows.map((row) => {
    const item = row.item === undefined ? undefined : read.request!.items[row.item];
    const own = item && placements?.get(`${item.id}`);
    // An item with a row for each mode is in only one of them.
    const placement = own && row.modes?.includes(own.mode!) !== false ? own : undefined;
    const otherwise = row.done
      ? 'Done'
      : own
        ? `By ${own.mode}`
        : item
          ? placements && 'Out'
          : read.request && 'Skipped';
    return { row, item, placement, fate: (placement ? describePlacement(placement, row) : otherwise) ?? '' };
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
  const { size, profit, ...others } = reading?.columns ?? { quantity: 'quantity', duration: 'duration' };
  const isAmount = (heading: string): boolean =>
    heading === size ||
    heading === profit ||
    !(Object.values(others).includes(heading) || NO_AMOUNT.test(plainHeading(heading)));
  const summed = (table!.amounts ?? []).filter(({ column, unit }) => unit !== '%' && isAmount(table!.headings[column]));
  const sums = summed.map(({ column, values, unit }): [number, string] => {
    const heading = table!.headings[column];
    const amountOf = ({ row, item, placement }: RowLine): number => {
      if (heading !== size && heading !== profit) return row.summary ? 0 : (values[placeOf.get(row)!] ?? 0);
      const own = flattenedIn(item!, placement!.mode);
      return heading === size ? own.size! : own.profit!;
    };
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
  const count = `${shown(planned.length)} of ${shown(new Set(lines.flatMap(({ item }) => item ?? [])).size)}`;
  return { title, count, sums: new Map(sums) };
}
