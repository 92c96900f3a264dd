import type { Limits } from '../../instance/instance.js';
import { quote, tooMany } from '../../support/errors.js';
import type { Column } from './cells.js';
import { AMBIGUOUS, UNKNOWN, type Names } from './names.js';

/** One name in a cell of links. */
export interface Link {
  readonly column: Column;
  readonly line: number;
  readonly name: string;
  /** The line that is named. Negative if there is none, or no single one. */
  readonly target: number;
  readonly fault?: string;
}

/** All names in the columns, with what they refer to. Linear. */
export function readLinks(columns: Column[], names: Names, { maxEdges }: Limits): Link[] {
  const links: Link[] = [];
  for (const column of columns) {
    column.cells.forEach((cell, line) => {
      if (cell === '') return;
      const listed = names.split(cell);
      if (!listed) {
        const fault = `${quote(cell)} can be split into ids in more than one way. Set \`needsSeparator\` to a sign that no id holds.`;
        links.push({ column, line, name: cell, target: AMBIGUOUS, fault });
      }
      if (links.length + (listed?.length ?? 0) > maxEdges) throw tooMany('edges', maxEdges, 'KNAPGRAPH_MAX_EDGES');
      for (const name of listed ?? []) {
        const target = names.find(name);
        links.push({ column, line, name, target, fault: faultOf(name, target, line) });
      }
    });
  }
  return links;
}

function faultOf(name: string, target: number, line: number): string | undefined {
  if (target === AMBIGUOUS) return `${quote(name)} names more than one item. Write the id.`;
  if (target === line) return `${quote(name)} needs itself. Remove this dependency.`;
  // A formula that failed may have stood for any item, so it is no link out of the table.
  const isBroken = target === UNKNOWN && /^#[A-Z/0_]+[!?]$|^#N\/A$|^=/.test(name);
  return isBroken ? `${quote(name)} is a formula with no value. Correct it, and save the file again.` : undefined;
}
