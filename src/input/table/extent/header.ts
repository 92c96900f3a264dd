import type { TableParameters } from '../../../generated/types.js';
import { invalid, KnapgraphError, quote, quoteAll } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { badParameter } from '../../parameters.js';
import { isLink, normalize, rankOf, RANKS, withoutNumber } from '../roles/headings.js';
import type { Sheet } from '../cells/sheet.js';
import { ROLES, type Role } from '../vocabulary.js';

const SEARCHED_ROWS = 50;
const ENOUGH = new Error('The search for the header has ended');

export interface Header {
  readonly sheet: Sheet;
  /** The names of all sheets that were looked at. */
  readonly sheets: string[];
  readonly row: number;
  readonly headings: string[];
  /** By role and column: how well the heading fits. */
  readonly ranks: Record<Role, number[]>;
  /** How many roles the row names. With none, a fraction that grows with its width. */
  readonly score: number;
}

/** A column that a parameter names plays that role alone, and no other column plays it. */
function rankHeadings(headings: string[], parameters: TableParameters): Header['ranks'] {
  const isNamed = (heading: string, role: Role): boolean => {
    const name = parameters[`${role}Column`];
    if (!name || !heading) return false;
    const forms = isLink(role) ? [heading, withoutNumber(heading)] : [heading];
    return forms.some((form) => normalize(form) === normalize(name));
  };
  const rank = (heading: string, role: Role): number => {
    if (isNamed(heading, role)) return RANKS.named;
    const isSettled = parameters[`${role}Column`] || (role === 'blocks' && parameters.needsColumn === 'none');
    return isSettled || ROLES.some((other) => other !== 'group' && isNamed(heading, other))
      ? RANKS.none
      : rankOf(heading, role);
  };
  const entries = ROLES.map((role) => [role, headings.map((heading) => rank(heading, role))]);
  return Object.fromEntries(entries) as Header['ranks'];
}

/** The first of the sheet's top rows that names the most roles. What cannot be parsed goes into `failures`. */
function headerOf(sheet: Sheet, parameters: TableParameters, failures: Error[]): Header | undefined {
  let best: Header | undefined;
  try {
    sheet.forEachRow(({ number, cells: texts }) => {
      if (number > SEARCHED_ROWS) throw ENOUGH;
      const cells = entriesOf(texts);
      const ranks = rankHeadings(cells, parameters);
      // A label counts as an id, since one column can be a candidate for both.
      const named = ROLES.filter((role) => ranks[role].some((rank) => rank < RANKS.none));
      const count = new Set(named.map((role) => (role === 'label' ? 'id' : role))).size;
      const width = cells.filter(Boolean).length;
      const score = count || width / (1 + width);
      const isWider = score === best?.score && width > 1 && best.headings.filter(Boolean).length === 1;
      if (score > (best?.score ?? 0) || (isWider && number === best!.row)) {
        best = { sheet, sheets: [], row: number, headings: cells, ranks, score };
      }
    }, true);
  } catch (error) {
    if (error instanceof KnapgraphError) failures.push(error);
    else if (error !== ENOUGH) throw error;
  }
  return best;
}

/** Finds the header, and with it the delimiter of a text or the sheet of a workbook. */
export function findHeader(sheets: Sheet[], parameters: TableParameters, warnings: string[]): Header {
  const failures: Error[] = [];
  const [best, ...others] = sheets
    .flatMap((sheet) => headerOf(sheet, parameters, failures) ?? [])
    .sort((a, b) => b.score - a.score);
  if (!best) throw failures[0] ?? invalid('/items', 'The table has no header. Start it with id,size,profit,needs.', '');

  const rivals = others.filter(({ sheet, score }) => sheet.name !== undefined && score >= Math.min(2, best.score));
  const names = quoteAll(rivals.map(({ sheet }) => sheet.name!));
  if (rivals[0]?.score === best.score) {
    throw badParameter('sheet', `The items could be on the sheet ${quote(best.sheet.name)}, or on ${names}. Name one.`);
  }
  if (rivals.length > 0) warnings.push(`The sheet ${quote(best.sheet.name)} was read. For ${names}, set \`sheet\`.`);
  warnings.push(...(best.sheet.warnings ?? []));
  return { ...best, sheets: sheets.flatMap(({ name }) => name ?? []) };
}
