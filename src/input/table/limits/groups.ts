import { quote, quoteAll } from '../../../support/errors.js';
import { folded } from '../../../support/words.js';
import type { Warnings } from '../../warnings.js';
import type { Column } from '../cells/column.js';
import { NOTHING, OR } from '../vocabulary.js';

export interface Group {
  /** By column: its cell, as the group's first line has it. */
  readonly cells: string[];
  /** Its places in the lines that were grouped. */
  readonly members: number[];
}

/** "No" and "NA" are also a value and a region. */
function isInNoGroup(key: string): boolean {
  return key === '' || (NOTHING.has(key) && key !== 'no' && key !== 'na');
}

/**
 * Those of the `places` whose lines agree in all the columns, whatever their letter case. One with an empty cell is in no
 * group. With no columns, all are in one. Linear.
 */
export function groupsOf(columns: Column[], lines: number[], places: number[]): Group[] {
  if (columns.length === 0) return [{ cells: [], members: places }];
  const groups = new Map<string, Group>();
  const bySpelling = new Map<string, Group | undefined>();
  for (const place of places) {
    const cells = columns.map((column) => column.cells.at(lines[place]));
    const spelling = cells.length > 1 ? JSON.stringify(cells) : cells[0];
    if (!bySpelling.has(spelling)) {
      const key = folded(spelling);
      if (!groups.has(key) && !cells.map(folded).some(isInNoGroup)) groups.set(key, { cells, members: [] });
      bySpelling.set(spelling, groups.get(key));
    }
    bySpelling.get(spelling)?.members.push(place);
  }
  return [...groups.values()];
}

const SURE_SEPARATOR = new RegExp(String.raw`[;|\r\n]|${OR.source}`, 'i');
const SEPARATOR = new RegExp(String.raw`${SURE_SEPARATOR.source}|[,/&+]|\s(?:and|und|et)\s`, 'i');

/** The words of a cell that lists several, without their letter case. Otherwise none. */
export function wordsListedIn(cell: string): string[] {
  const words = cell.split(SEPARATOR, 100).map((word) => folded(word.trim()));
  return words.filter(Boolean).length > 1 ? words : [];
}

/** Warns of the first groups that are most likely none of their own, and so would get a limit that nobody meant. Linear. */
export function warnOfOddGroups(groups: Group[], warnings: Warnings): void {
  warnings.stress('limits', ...[findTwins(groups), findList(groups)].filter((warning) => warning !== undefined));
}

/** Two names that differ only in their spaces and full stops. */
function findTwins(groups: Group[]): string | undefined {
  const byBareName = new Map<string, string>();
  for (const name of groups.map(({ cells }) => cells.join(', '))) {
    const bare = folded(name).replace(/[\s_-]|\.(?!\d)/g, '');
    if (byBareName.has(bare))
      return `${quote(byBareName.get(bare))} and ${quote(name)} were read as two groups. If they are one, spell them alike.`;
    byBareName.set(bare, name);
  }
  return undefined;
}

/** A name that lists several, as "Web; App" does. "R&D" is one only if "R" or "D" is a group too, and "1,5" never is. */
function findList(groups: Group[]): string | undefined {
  const cells = [...new Set(groups.flatMap((group) => group.cells))];
  const names = new Set(cells.map(folded));
  const isName = (word: string): boolean => names.has(word) && !/^[\d.]+$/.test(word);
  const lists = cells.filter((cell) => wordsListedIn(cell).some((word) => isName(word) || SURE_SEPARATOR.test(cell)));
  if (lists.length === 0) return undefined;
  return `Each of these was read as a group of its own, and uses nothing of the groups that it lists: ${quoteAll(lists, 5)}. Give such a row one group, or split it into a row for each. If any one of them may do it, set \`modeColumn\`.`;
}
