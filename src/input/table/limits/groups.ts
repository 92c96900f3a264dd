import { quote } from '../../../support/errors.js';
import { folded } from '../../../support/words.js';
import type { Column } from '../cells/column.js';
import { NOTHING } from '../vocabulary.js';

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

/** Two groups whose names differ only in their spaces and full stops are most likely one, and would get its limit twice. */
export function warnOfTwins(groups: Group[], warnings: string[]): void {
  const byBareName = new Map<string, string>();
  for (const name of groups.map(({ cells }) => cells.join(', '))) {
    const bare = folded(name).replace(/[\s_-]|\.(?!\d)/g, '');
    if (byBareName.has(bare))
      return void warnings.unshift(
        `${quote(byBareName.get(bare))} and ${quote(name)} were read as two groups. If they are one, spell them alike.`,
      );
    byBareName.set(bare, name);
  }
}
