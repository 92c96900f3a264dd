// The plan as a workbook: the table with its plan, and then a sheet of totals and limits. The page uses this too.
// The first sheet reads back as the same instance, so its rows keep their numbers and its amounts their units.
import type { Cell, CellValue, RowDef, WriteSheet } from 'hucre';
import { writeXlsx } from 'hucre/xlsx';
import type { Flip, Id, ReadAnswer, SolveAnswer, SolveRequest, SourceTable } from '../../../generated/types.js';
import { costOf, describeChange, describeCostRange, describeGoalShift, isByGoals } from '../../../support/changes.js';
import { movePoint } from '../../../support/decimal.js';
import { usageOf } from '../../../support/usage.js';
import { isSameText } from '../../../support/words.js';
import { isCurrency } from '../values/notation.js';
import { FLIP_HEADINGS, keptColumns, TOTALS_SHEET } from './csv.js';
import { tableOfItems } from './items.js';
import { marksOf, planHeadingsOf } from './marks.js';
import { LONGEST_TEXT } from './workbook-limits.js';

/** With more rows above it, a frozen header would take up the window. */
const MOST_FROZEN_ROWS = 5;
const [NARROWEST, WIDEST] = [10, 50];
const DAY_ZERO = Date.UTC(1899, 11, 30);
const MILLISECONDS_PER_DAY = 86_400_000;
const MULTIPLIERS: Record<number, string> = { 3: 'k', 6: 'M', 9: 'bn' };

const STATUSES: Record<SolveAnswer['status'], string> = {
  optimal: 'Proven best',
  feasible: 'Not proven',
  infeasible: 'No plan is possible',
  unknown: 'No plan was found in time',
};

type Amounts = NonNullable<SourceTable['amounts']>[number];
type Entry = CellValue | undefined | { readonly number: number; readonly format: string };

/** What /v1/read gave for the instance. */
export type Echoed = ReadAnswer & { readonly request: SolveRequest };

/** No cell is a formula. Linear. */
export function writeWorkbook(echoed: Echoed, answer: SolveAnswer): Promise<Uint8Array> {
  const table = echoed.table ?? tableOfItems(echoed.request);
  const plan = planSheet(table, echoed, answer);
  const links = echoed.links
    ? [linksSheet(echoed.links, usableName(echoed.reading?.linksSheet, 'Links', plan.name))]
    : [];
  return writeXlsx({ sheets: [plan, totalsSheet(echoed, answer), ...links] });
}

function planSheet(table: SourceTable, { request, reading }: Echoed, answer: SolveAnswer): WriteSheet {
  const { headings, headerRow, rows, amounts = [] } = table;
  const planHeadings = planHeadingsOf(request);
  const kept = keptColumns(headings, planHeadings, reading?.computed?.length);
  const writers = kept.map((index) => writerOf(amounts.find(({ column }) => column === index)));
  const marks = marksOf(table, request, answer);
  const flipAt = flipsOf(request, answer);

  const entries: Entry[][] = [];
  entries[headerRow - 1] = [
    ...kept.map((index) => headings[index]),
    'selected',
    ...planHeadings,
    ...(answer.flips ? FLIP_HEADINGS : []),
  ];
  rows.forEach(({ row, cells, item }, line) => {
    entries[row - 1] = [
      ...kept.map((index, place) => writers[place](cells[index] ?? '', line)),
      marks[line]?.copies,
      ...planHeadings.map((heading) => asText(marks[line]?.[heading] ?? '')),
      ...(item === undefined ? [] : flipAt(item)),
    ];
  });
  const isFrozen = headerRow <= MOST_FROZEN_ROWS;
  const rowDefs = new Map<number, RowDef>(
    rows.flatMap(({ row, level }) => (level ? [[row - 1, { outlineLevel: level }]] : [])),
  );
  // The rows above the header are empty, and only keep the numbers of the others.
  for (let row = 0; row < headerRow - 1 && !isFrozen; row++) rowDefs.set(row, { hidden: true });
  return {
    ...sheetOf(usableName(reading?.sheet, 'Plan'), entries, [headerRow - 1]),
    ...(isFrozen && { freezePane: { rows: headerRow } }),
    rowDefs,
    ...(rows.some(({ level }) => level) && { outlineProperties: { summaryBelow: table.summaryBelow ?? false } }),
  };
}

function linksSheet({ headings, rows }: SourceTable, name: string): WriteSheet {
  return { ...sheetOf(name, [headings, ...rows.map(({ cells }) => cells.map(asText))], [0]), freezePane: { rows: 1 } };
}

/** The name that a sheet had, unless spreadsheets refuse it or it is `taken`. */
function usableName(name: string | undefined, otherwise: string, taken = ''): string {
  const isFree = (own: string): boolean => !['history', TOTALS_SHEET, taken].some((other) => isSameText(own, other));
  const isLegal = name !== undefined && /^[^[\]:*?/\\'\p{Cc}\p{Cs}\ufffe\uffff]{1,31}$/u.test(name);
  return [...(isLegal ? [name] : []), otherwise, `${otherwise} 2`].find(isFree)!;
}

/** Gives the entries of one column. */
function writerOf(amounts: Amounts | undefined): (text: string, line: number) => Entry {
  if (!amounts || amounts.spelled) return asText;
  const { values, unit = '', power = 0 } = amounts;
  const shown = values.map((value) => (value === null ? null : movePoint(value, -power)));
  const isWhole = shown.every((value) => Number.isInteger(movePoint(value ?? 0, unit === '%' ? 2 : 0)));
  const digits = isWhole ? '#,##0' : '#,##0.0#########';
  const [before, after] = isCurrency(unit) ? [unit, ''] : ['', unit && ` ${unit}`];
  const quoted = (text: string): string => text && `"${text}"`;
  const format = unit === '%' ? `${digits}%` : quoted(before) + digits + quoted((MULTIPLIERS[power] ?? '') + after);
  return (text, line) => (shown[line] === null ? text : unit || power ? { number: shown[line], format } : shown[line]);
}

/** A number or a date only where it reads back as just this text. */
function asText(text: string): Entry {
  if (/^-?[\d.]{1,15}$/.test(text) && `${Number(text)}` === text) return Number(text);
  const time = /^(19[1-9]|[2-9]\d\d)\d-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(text)) return text;
  return { number: (time - DAY_ZERO) / MILLISECONDS_PER_DAY, format: 'yyyy-mm-dd' };
}

/** Gives an item's entries under `FLIP_HEADINGS`. */
function flipsOf({ items }: SolveRequest, answer: SolveAnswer): (item: number) => Entry[] {
  const byId = new Map(answer.flips?.map((flip) => [`${flip.id}`, flip]));
  const names = new Map(items.map(({ id, label }) => [`${id}`, label || `${id}`]));
  const describe = (flip: Flip): Entry[] => {
    const { id, status, reason, add = [], drop = [] } = flip;
    if (status === 'infeasible') return [null, `It is impossible. ${reason}`];
    if (isByGoals(answer)) return [null, `It ${describeGoalShift(answer, flip)}.`];
    const cost = costOf(answer, flip);
    if (cost.least < cost.most) return [null, `It ${describeCostRange(cost)}, as far as the search could prove.`];
    const others = (ids: Id[]): string[] => ids.filter((other) => other !== id).map((other) => names.get(`${other}`)!);
    return [cost.most, `It ${describeChange({ loss: cost.most, add: others(add), drop: others(drop) })}.`];
  };
  return (item) => {
    const flip = byId.get(`${items[item].id}`);
    return flip ? describe(flip) : [];
  };
}

function totalsSheet({ request, reading, table, warnings = [] }: Echoed, answer: SolveAnswer): WriteSheet {
  const { status, profit, bound, size, selected, periods, reason } = answer;
  const [profitName, sizeName] = [reading?.columns.profit ?? 'Profit', reading?.columns.size ?? 'Size'];
  const remarks = [
    ...(reason ? [reason] : []),
    ...warnings,
    ...(table
      ? []
      : ['The first sheet has the items and their edges. Rules, limits and expressions are in the request alone.']),
  ];
  const blocks: Entry[][][] = [
    [
      ['Totals'],
      ['Status', STATUSES[status]],
      [profitName, profit],
      ['No plan has more than', bound],
      [sizeName, size],
      ['Items in the plan', selected?.length],
    ],
    [
      ['Goal', 'Total', 'Best in its turn', 'No plan beats'],
      ...(answer.goals ?? []).map(({ value, best, bound }, place) => [place + 1, value, best, bound]),
    ],
    [['Period', profitName, sizeName], ...(periods ?? []).map(({ name, profit, size }) => [name, profit, size])],
    [
      ['Limit', 'Used', 'At least', 'At most', ...(request.periods ? ['Period'] : [])],
      ...usageOf(request, answer).map(({ name, total, range, period }) => [
        name,
        total,
        range.atLeast,
        range.atMost,
        period,
      ]),
    ],
    [['Remarks'], ...remarks.map((remark) => [remark])],
  ].filter(({ length }) => length > 1);
  const entries = blocks.flatMap((block) => [...block, []]);
  return sheetOf(
    TOTALS_SHEET,
    entries,
    blocks.map(([headings]) => entries.indexOf(headings)),
  );
}

function sheetOf(name: string, entries: Entry[][], headerRows: number[]): WriteSheet {
  const cells = new Map<string, Partial<Cell>>();
  const widths: number[] = [];
  const rows = Array.from(entries, (own = [], row) =>
    own.map((entry, column): CellValue => {
      const isFormatted = typeof entry === 'object' && entry !== null && 'format' in entry;
      const value = isFormatted ? entry.number : typeof entry === 'string' ? escaped(entry) : (entry ?? null);
      const style = isFormatted ? { numFmt: entry.format } : headerRows.includes(row) && { font: { bold: true } };
      if (style) cells.set(`${row},${column}`, { value, style });
      widths[column] = Math.max(
        widths[column] ?? NARROWEST,
        Math.min(WIDEST, `${value as string}`.length + (isFormatted ? 7 : 2)),
      );
      return value;
    }),
  );
  return { name, rows, cells, columns: widths.map((width) => ({ width })) };
}

/** In a workbook, `_x0041_` stands for a letter. So go the characters that XML forbids, and the first sign of such a text. */
function escaped(text: string): string | null {
  const written = (sign: string): string => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return text.slice(0, LONGEST_TEXT).replace(/_(?=x[\da-f]{4}_)|[\ufffe\uffff\p{Cs}]/giu, written) || null;
}
