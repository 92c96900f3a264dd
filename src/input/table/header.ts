import type { TableParameters } from '../../generated/types.js';
import { invalid, KnapgraphError, quote } from '../../support/errors.js';
import { SEPARATORS } from '../parameters.js';
import { badCell, forEachRow } from './rows.js';

export type Role = 'id' | 'size' | 'profit' | 'needs';

const HEADINGS: Record<Role, string[]> = {
  id: ['id', 'name', 'key'],
  size: ['size', 'weight', 'cost'],
  profit: ['profit', 'value', 'benefit'],
  needs: ['needs', 'requires', 'dependson', 'parents'],
};
const ROLES = Object.keys(HEADINGS) as Role[];
const DELIMITERS = [',', ';', '\t', '|'];
const SEARCHED_CHARACTERS = 1 << 16;
const SEARCHED_ROWS = 50;
const ENOUGH = new Error('The search for the header has ended');

export interface Header {
  readonly delimiter: string;
  readonly row: number;
  readonly headings: string[];
  /** The column of each role, or −1. */
  readonly columns: Record<Role, number>;
}

function normalize(heading: string): string {
  return heading
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s_\u200b-]/g, '');
}

/** The columns that could play `role`. One that a parameter names plays no other role. */
function candidates(headings: string[], role: Role, parameters: TableParameters): number[] {
  const named = (role: Role): string[] => [parameters[`${role}Column`] ?? []].flat().map(normalize);
  const taken = ROLES.flatMap(named);
  const wanted = named(role).length > 0 ? named(role) : HEADINGS[role].filter((heading) => !taken.includes(heading));
  return headings.flatMap((heading, column) => (heading && wanted.includes(normalize(heading)) ? [column] : []));
}

/** Finds the delimiter and the header together: the first row, under any delimiter, that names the most roles. */
export function findHeader(text: string, parameters: TableParameters): Header {
  let best = { delimiter: ',', row: 1, headings: [] as string[], score: 0 };
  const failures: Error[] = [];
  for (const delimiter of parameters.delimiter ? [SEPARATORS[parameters.delimiter]] : DELIMITERS) {
    try {
      forEachRow(text.slice(0, SEARCHED_CHARACTERS), delimiter, (headings, row) => {
        if (row > SEARCHED_ROWS) throw ENOUGH;
        const roles = ROLES.filter((role) => candidates(headings, role, parameters).length > 0);
        // With no role at all, the widest row is the likeliest header to show in the error.
        const score = roles.length > 0 ? roles.length : 1 - 1 / (1 + headings.filter(Boolean).length);
        if (score > best.score) best = { delimiter, row, headings, score };
      });
    } catch (error) {
      if (error instanceof KnapgraphError) failures.push(error);
      else if (error !== ENOUGH) throw error;
    }
  }
  if (best.score === 0)
    throw failures[0] ?? invalid('/items', 'The table has no header. Start it with id,size,profit,needs.', '');
  const columns = Object.fromEntries(ROLES.map((role) => [role, columnOf(role, best, parameters)]));
  return { ...best, columns: columns as Header['columns'] };
}

function columnOf(role: Role, { row, headings }: Omit<Header, 'columns'>, parameters: TableParameters): number {
  const found = candidates(headings, role, parameters);
  const named = parameters[`${role}Column`];
  if (found.length > 1) {
    const [first, second] = found.map((column) => headings[column]);
    const remedy = normalize(first) === normalize(second) ? 'Rename one' : `Choose one with \`${role}Column\``;
    throw badCell(
      '/items',
      row,
      second,
      `Both ${quote(first)} and ${quote(second)} could be the ${role} column. ${remedy}.`,
    );
  }
  if (found.length === 1) return found[0];
  if (role !== 'id' && (!named || named === 'none')) return -1;
  const cause = named ? `There is no column ${quote(named)}` : 'No column is headed id, name or key';
  const detail = `${cause}; the header has ${quoteAll(headings.filter(Boolean))}. Name one of them with \`${role}Column\`.`;
  throw badCell('/items', row, undefined, detail);
}

export function quoteAll(texts: string[]): string {
  return texts.slice(0, 20).map(quote).join(', ') + (texts.length > 20 ? ` and ${texts.length - 20} more` : '');
}
