// Gives the columns their roles. A heading proposes, and where it is no first choice, the cells have a say.
import { quote, quoteAll } from '../../../support/errors.js';
import type { Parameters } from '../../parameters.js';
import { SAMPLE_SIZE, type Column } from '../cells/column.js';
import { badCell } from '../faults.js';
import type { Header } from '../extent/header.js';
import { isLink, normalize, RANKS, withoutNumber } from './headings.js';
import { ROLES, type Role } from '../vocabulary.js';

/** By role: its column, or none. Links can have several. */
export type Roles = Record<Role, Column[]> & {
  /** Other columns whose cells name their row, as a label does. */
  readonly aliases: Column[];
};

/** What each column is used for. */
export interface Usage {
  readonly roles: Roles;
  /** Whether the operation needs sizes and profits at all. */
  readonly needsNumbers: boolean;
  /** The columns whose totals have a limit. */
  readonly limited: Column[];
  /** Those of them that stand in place of a size column, in order. */
  readonly stages: Column[];
  /** Those that are looked at without having a role, such as by a condition or a formula. */
  readonly consulted: Set<Column>;
  /** Those of them that are looked at as text. */
  readonly compared: Set<Column>;
}

export function isGuess({ ranks }: Header, role: Role, { index }: Column): boolean {
  return ranks[role][index] > RANKS.first;
}

/** With `needsNumbers` false, as for recognition, doubtful columns of numbers are simply left out. */
export function assignRoles(header: Header, columns: Column[], parameters: Parameters, needsNumbers: boolean): Roles {
  if (header.score < 1) throw noColumn(header, 'id', 'No heading is known, so the table may lack its header');
  const roles = Object.fromEntries([...ROLES, 'aliases'].map((role) => [role, [] as Column[]])) as Roles;
  const taken = new Set<Column>();
  const hasRows = columns.some(({ filled }) => filled > 0);
  const { main, beside } = findBlocks(header, columns);
  for (const role of ROLES) {
    const isNumber = role === 'size' || role === 'profit';
    const mayGuess = !(role === 'profit' && parameters.objective === 'size');
    const isFree = (column: Column): boolean =>
      ['group', 'latest', 'mode', 'baseline', 'baselineMode'].includes(role) || !taken.has(column);
    const isVoid = ({ filled, index }: Column): boolean =>
      role === 'id' && filled === 0 && hasRows && header.ranks.id[index] > RANKS.named;
    const all = columns.filter(
      (column) => isFree(column) && !isVoid(column) && header.ranks[role][column.index] < RANKS.none,
    );
    const isInMain = !isLink(role) && all.some((column) => main.includes(column));
    const candidates = all.filter(
      (column) => !isInMain || !beside.has(column) || header.ranks[role][column.index] === RANKS.named,
    );
    const best = bestOf(
      candidates.filter((column) => mayGuess || !isGuess(header, role, column)),
      role,
      header,
    );
    if (isNumber && !needsNumbers && best.length > 1) continue;
    roles[role] = role === 'label' ? best.slice(0, 1) : settle(best, candidates, role, header);
    for (const column of roles[role]) taken.add(column);

    const name = parameters[`${role}Column`];
    if (best.length === 0 && name && name !== 'none') throw noColumn(header, role, `There is no column ${quote(name)}`);
  }
  const isIdentifier = (column: Column): boolean => header.ranks.id[column.index] <= RANKS.second;
  roles.aliases.push(...roles.label, ...columns.filter((column) => !taken.has(column) && isIdentifier(column)));
  return roles;
}

/**
 * Empty columns cut the file's columns into blocks. The main one names the most roles. One that is longer, or much
 * shorter, stands beside the table, as a list of settings does.
 */
function findBlocks({ headings, ranks }: Header, columns: Column[]): { main: Column[]; beside: Set<Column> } {
  const blocks: Column[][] = [[]];
  for (const column of columns.slice(0, headings.length)) {
    if (headings[column.index] || column.filled > 0) blocks.at(-1)!.push(column);
    else blocks.push([]);
  }
  const heightOf = (block: Column[]): number => Math.max(0, ...block.map(({ filled }) => filled));
  const rolesIn = (block: Column[]): number =>
    ROLES.filter((role) => block.some(({ index }) => ranks[role][index] < RANKS.none)).length;
  const [main, ...others] = blocks.sort((a, b) => rolesIn(b) - rolesIn(a));
  const beside = others.filter((block) => heightOf(block) > heightOf(main) || 2 * heightOf(block) <= heightOf(main));
  return { main, beside: new Set(beside.flat()) };
}

/** Whether the cells suit the role: numbers have digits, ids differ, and most labels do. */
function looksRight({ sample, filled }: Column, role: Role): boolean {
  if (role === 'size' || role === 'profit') return [...sample.keys()].some((cell) => /\d/.test(cell));
  const distinctShare = sample.size / Math.min(SAMPLE_SIZE, filled);
  return role === 'id' ? distinctShare === 1 : distinctShare > (role === 'label' ? 0.5 : 0);
}

/** The candidates of the best rank. A guess gives way to one whose cells look more like the role. */
function bestOf(candidates: Column[], role: Role, header: Header): Column[] {
  const likely = candidates.filter((column) => !isGuess(header, role, column) || looksRight(column, role));
  const rankOf = (column: Column): number => {
    const rank = header.ranks[role][column.index];
    // "name" is an id only where no column is headed "id" or "key".
    return role === 'id' && rank === RANKS.first && normalize(column.heading) === 'name' ? rank + 0.5 : rank;
  };
  const pool = likely.length > 0 || role === 'label' ? likely : candidates.slice(0, 1);
  const least = Math.min(...pool.map(rankOf));
  return pool.filter((column) => rankOf(column) === least);
}

/** The one best column, or for links all that repeat its heading. */
function settle(best: Column[], candidates: Column[], role: Role, { row }: Header): Column[] {
  const [first] = best;
  // A tracker has columns for each type of link.
  const stem = ({ heading }: Column): string =>
    normalize(withoutNumber(heading))
      .replace(/s$/, '')
      .replace(/^(?:in|out)wardissuelink.*/, 'issuelink');
  const isSame = (column: Column): boolean => column === first || (isLink(role) && stem(column) === stem(first));
  const rival = best.find((column) => !isSame(column));
  if (!rival) return first ? candidates.filter(isSame) : [];
  const remedy =
    normalize(first.heading) === normalize(rival.heading) ? 'Rename one' : `Choose one with \`${role}Column\``;
  const detail = `Both ${quote(first.heading)} and ${quote(rival.heading)} could be the ${role} column. ${remedy}.`;
  throw badCell('/items', row, rival.heading, detail);
}

function noColumn({ row, headings }: Header, role: Role, cause: string): Error {
  const detail = `${cause}; row ${row} has ${quoteAll(headings.filter(Boolean))}. Name one of them with \`${role}Column\`.`;
  return badCell('/items', row, undefined, detail);
}
