import type { Limits } from '../../instance/instance.js';
import { quote, tooMany } from '../../support/errors.js';
import type { Column } from './cells.js';
import { AMBIGUOUS, UNKNOWN, type Names } from './names.js';

const LONGEST_JUDGED = 300;

/** One name in a cell of links. */
export interface Link {
  readonly column: Column;
  readonly line: number;
  readonly name: string;
  /** The line that is named. Negative if there is none, or no single one. */
  readonly target: number;
  readonly fault?: string;
  /** In `a or b`: the links of all the alternatives, this one among them. */
  readonly choice?: Link[];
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
        const alternatives = names.alternativesIn(name);
        const choice: Link[] | undefined = alternatives && [];
        for (const one of alternatives ?? [name]) {
          const target = names.find(one);
          links.push({ column, line, name: one, target, fault: faultOf(one, target, line), choice });
          choice?.push(links.at(-1)!);
        }
      }
    });
  }
  return links;
}

function faultOf(name: string, target: number, line: number): string | undefined {
  if (target === AMBIGUOUS) return `${quote(name)} names more than one item. Write the id.`;
  if (target === line)
    return `${quote(name)} is this row's own item, and no item needs itself or excludes itself. Remove it.`;
  // A formula that failed may have stood for any item, so it is no link out of the table.
  const isBroken = target === UNKNOWN && /^#[A-Z/0_]+[!?]$|^#N\/A$|^=/.test(name);
  return isBroken ? `${quote(name)} is a formula with no value. Correct it, and save the file again.` : undefined;
}

/** A cell whose signs may have been meant as "or": `gin; lime | lemon`, or `rum, lime or lemon`. */
export function warnOfSeparators(links: Link[]): string | undefined {
  for (const { column, line, choice } of links) {
    const cell = column.cells[line];
    if (cell.length > LONGEST_JUDGED || !(choice || cell.includes('|'))) continue;
    if (choice && cell.includes(',') && !/[;(]/.test(cell)) {
      return `In ${quote(cell)}, the comma was read as "and". For one of them all, write "or" between each two.`;
    }
    const piped = /[;,]/.test(cell) && cell.split(/[;,]/).find((part) => part.includes('|'));
    if (piped) {
      const meant = piped.split('|').map((name) => name.trim());
      return `In ${quote(cell)}, each name was read as needed. If one is enough, write ${quote(meant.join(' or '))}.`;
    }
  }
  return undefined;
}
