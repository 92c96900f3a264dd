import type { TableParameters } from '../../../generated/types.js';
import { invalid, KnapgraphError, quote, quoteAll } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { badParameter } from '../../parameters.js';
import type { Warnings } from '../../warnings.js';
import { isLink, normalize, rankOf, RANKS, withoutNumber } from '../roles/headings.js';
import { visitWhile, type Sheet } from '../cells/sheet.js';
import { transposed } from '../cells/transpose.js';
import { badCell } from '../faults.js';
import { ROLES, type Role } from '../vocabulary.js';

const SEARCHED_ROWS = 50;

export interface Header {
  readonly sheet: Sheet;
  /** The names of all sheets that were looked at. */
  readonly sheets: string[];
  /** Its first row and its last, which differ where headings are merged over rows. */
  readonly row: number;
  readonly lastRow: number;
  readonly headings: string[];
  /** By role and column: how well the heading fits. */
  readonly ranks: Record<Role, number[]>;
  /** How many roles the row names. With none, a fraction that grows with its width. */
  readonly score: number;
}

/** What tells a header from other rows. */
export interface Clues {
  readonly parameters: TableParameters;
  /** The headings that formulas and limits refer to. */
  readonly mentioned: string[];
  /** Whether links have come in a table of their own. */
  readonly hasLinks?: boolean;
}

/** A column that a parameter names plays that role alone, and no other column plays it. */
export function rankHeadings(headings: string[], parameters: TableParameters): Header['ranks'] {
  const named = ROLES.filter((role) => parameters[`${role}Column`]);
  const namedRoles = headings.map((heading) =>
    named.filter(
      (role) =>
        heading &&
        (isLink(role) ? [heading, withoutNumber(heading)] : [heading]).some(
          (form) => normalize(form) === normalize(parameters[`${role}Column`]!),
        ),
    ),
  );
  const rank = (index: number, role: Role): number => {
    if (namedRoles[index].includes(role)) return RANKS.named;
    const isSettled =
      named.includes(role) ||
      (role === 'blocks' && parameters.needsColumn === 'none') ||
      (role === 'size' && parameters.stageColumn);
    return isSettled || namedRoles[index].some((other) => other !== 'group')
      ? RANKS.none
      : rankOf(headings[index], role);
  };
  const entries = ROLES.map((role) => [role, headings.map((_, index) => rank(index, role))]);
  return Object.fromEntries(entries) as Header['ranks'];
}

function scoreOf(headings: string[], { parameters, mentioned }: Clues): number {
  const ranks = rankHeadings(headings, parameters);
  const roles = ROLES.filter((role) => ranks[role].some((rank) => rank < RANKS.none));
  // A label counts as an id, since one column can be a candidate for both.
  const count = new Set(roles.map((role) => (role === 'label' ? 'id' : role))).size;
  const normalized = new Set(mentioned.length > 0 ? headings.map(normalize) : []);
  const width = headings.filter(Boolean).length;
  return count + Number(mentioned.some((heading) => normalized.has(normalize(heading)))) || width / (1 + width);
}

/** The top rows of a sheet. What cannot be parsed ends them, and goes into `failures`. */
function topOf(sheet: Sheet, failures: Error[]): { number: number; cells: string[] }[] {
  const rows: { number: number; cells: string[] }[] = [];
  try {
    visitWhile(
      sheet,
      ({ number, cells }) => number <= SEARCHED_ROWS && rows.push({ number, cells: entriesOf(cells) }) > 0,
      true,
    );
  } catch (error) {
    if (!(error instanceof KnapgraphError)) throw error;
    failures.push(error);
  }
  return rows;
}

/** The first of the sheet's top rows that names the most roles. A list of settings gives way to a wider table below it. */
function headerOf(sheet: Sheet, clues: Clues, failures: Error[]): Header | undefined {
  const rows = topOf(sheet, failures);
  let best: { number: number; cells: string[]; score: number } | undefined;
  for (const { number, cells } of rows) {
    const score = scoreOf(cells, clues);
    const isWider = (): boolean =>
      cells.findLastIndex(Boolean) > best!.cells.findLastIndex(Boolean) &&
      !cells.some((cell) => /^[\d.,]+$/.test(cell));
    if (score > (best?.score ?? 0) || (score === best?.score && score >= 2 && isWider()))
      best = { number, cells, score };
  }
  if (!best) return undefined;

  let [headings, lastRow] = [best.cells, best.number];
  for (const { number, cells } of rows) {
    const isRepeated = (heading: string, index: number): boolean =>
      heading === cells[index] && scoreOf([heading], clues) >= 1;
    if (number === lastRow + 1 && sheet.mergedRows?.has(number) && headings.some(isRepeated))
      [headings, lastRow] = [joined(headings, cells), number];
  }
  return {
    sheet,
    sheets: [],
    row: best.number,
    lastRow,
    headings,
    ranks: rankHeadings(headings, clues.parameters),
    score: best.score,
  };
}

/** A heading that spans several below it goes before each of them: "Cost" over "2027" gives "Cost 2027". */
function joined(upper: string[], lower: string[]): string[] {
  let spanning = '';
  return upper.map((heading, index) => {
    if (heading === lower[index] || !lower[index]) return ((spanning = ''), heading);
    spanning = heading || spanning;
    return `${spanning} ${lower[index]}`.trim();
  });
}

/** Refuses a table whose first column names more roles than its header, beside rows of numbers. */
export function demandRows({ sheet, row, headings, score }: Header, clues: Clues): void {
  if (clues.parameters.transpose !== undefined) return;
  const first = headings.findIndex(Boolean);
  const rows = topOf(sheet, []).map(({ cells }) => cells.slice(first));
  const names = rows.map((cells) => cells[0] ?? '');
  if (scoreOf(names, clues) <= score) return;
  const ranks = rankHeadings(names, clues.parameters);
  const isNumbers = (cells: string[], place: number): boolean =>
    Math.min(ranks.size[place], ranks.profit[place]) < RANKS.none && cells.slice(1).some((cell) => /\d/.test(cell));
  const hasNumberRole = (): boolean => {
    const { size, profit } = rankHeadings(headings.slice(first + 1), clues.parameters);
    return Math.min(...size, ...profit) < RANKS.none;
  };
  if (!rows.some(isNumbers) || hasNumberRole() || clues.parameters.sizeColumn === 'none') return;
  const detail = `The items seem to be in columns, since ${quoteAll(names.filter(Boolean), 4)} stand below one another. Set \`transpose\` to true, or to false if each row is an item.`;
  throw badCell('/items', row, undefined, detail);
}

function holdsOnlyLinks({ sheet, ranks, headings }: Header): boolean {
  const has = (role: Role): boolean => ranks[role].some((rank) => rank < RANKS.none);
  const hasEnds = ['from,to', 'source,target'].some((pair) =>
    pair.split(',').every((end) => headings.map(normalize).includes(end)),
  );
  return (
    !has('size') &&
    !has('profit') &&
    (has('needs') || has('blocks') || hasEnds || /link|depend|edge/i.test(sheet.name ?? ''))
  );
}

/** Finds the header, and with it the delimiter of a text or the sheet of a workbook. */
export function findHeader(sheets: Sheet[], clues: Clues, warnings: Warnings): Header {
  const failures: Error[] = [];
  const [best, ...others] = sheets
    .flatMap((sheet) => headerOf(clues.parameters.transpose ? transposed(sheet) : sheet, clues, failures) ?? [])
    .sort((a, b) => b.score - a.score);
  if (!best) throw failures[0] ?? invalid('/items', 'The table has no header. Start it with id,size,profit,needs.', '');

  const rivals = others
    .filter((other) => !clues.hasLinks || !holdsOnlyLinks(other))
    .filter(({ sheet, score }) => sheet.name !== undefined && score >= Math.min(2, best.score));
  const names = quoteAll(rivals.map(({ sheet }) => sheet.name!));
  if (rivals[0]?.score === best.score) {
    throw badParameter('sheet', `The items could be on the sheet ${quote(best.sheet.name)}, or on ${names}. Name one.`);
  }
  const links = others.find(holdsOnlyLinks)?.sheet.name;
  if (links !== undefined && !clues.hasLinks)
    warnings.stress(
      'file',
      `The sheet ${quote(links)} was not read. If it has a row for each link, set \`linksSheet\` to it.`,
    );
  if (rivals.length > 0)
    warnings.note('file', `The sheet ${quote(best.sheet.name)} was read. For ${names}, set \`sheet\`.`);
  warnings.note('file', ...(best.sheet.warnings ?? []));
  return { ...best, sheets: sheets.flatMap(({ name }) => name ?? []) };
}
