import type { Limits } from '../../../instance/instance.js';
import { enlarged, integers } from '../../../support/arrays.js';
import { quote, tooMany } from '../../../support/errors.js';
import type { Indexed } from '../../../support/indexed.js';
import { describeBroken, isBroken, type Column } from '../cells/column.js';
import { AMBIGUOUS, UNKNOWN, type Names } from './names.js';
import { mentionsIn, type Relation } from './relations.js';
import { signsOf, type Texts } from '../cells/texts.js';

const LONGEST_JUDGED = 300;
const PIPE = signsOf('|');

/** One name in a cell of links. */
export interface Link {
  readonly column: Column;
  readonly line: number;
  /** Its row, if it stands in a table of links. */
  row?: number;
  readonly name: string;
  /** The line that is named. Negative if there is none, or no single one. */
  readonly target: number;
  readonly fault?: string;
  /** Which way it runs, if the cell says that in words. */
  readonly relation?: Relation;
  /** In `a or b`: the links of all the alternatives, this one among them. */
  readonly choice?: Link[];
}

/** The names in some columns, in order. One that is simply the id of another line is held as two numbers. */
export class Links implements Indexed<Link> {
  length = 0;
  /** By link, as in `Link`. */
  lines = integers(16);
  targets = integers(16);
  private readonly rows: number[] = [];
  /** All other links, by their place. */
  readonly unusual = new Map<number, Link>();
  /** By column: the number of links up to its end. */
  private readonly ends: number[] = [];

  readonly columns: Column[] = [];

  constructor(
    columns: Column[],
    private readonly names: Names,
    private readonly limits: Limits,
  ) {
    for (const column of columns) this.addColumn(column, column.cells);
  }

  /** Cells from a table of links come with the line that each is about, or a negative one for none, and its row. Linear. */
  addColumn(column: Column, cells: Texts, lines?: number[], rows?: number[]): void {
    let line = 0;
    const add = (target: number): void => this.add(line, target);
    for (let place = 0; place < cells.length; place++) {
      const { length } = this;
      line = lines ? lines[place] : place;
      if (line >= 0 && !this.names.forEachId(cells, place, line, add)) {
        this.length = length;
        this.readCell(cells.at(place), column, line);
      }
      if (rows) this.noteRow(length, rows[place]);
    }
    this.columns.push(column);
    this.ends.push(this.length);
  }

  at(index: number): Link {
    return (
      this.unusual.get(index) ?? {
        column: this.columnOf(index),
        line: this.lines[index],
        name: this.names.ids.at(this.targets[index]),
        target: this.targets[index],
        row: this.rows[index],
      }
    );
  }

  columnOf(index: number): Column {
    let place = 0;
    while (index >= this.ends[place]) place++;
    return this.columns[place];
  }

  private noteRow(firstLink: number, row: number): void {
    for (let index = firstLink; index < this.length; index++) {
      const link = this.unusual.get(index);
      if (link) link.row = row;
      else this.rows[index] = row;
    }
  }

  private readCell(cell: string, column: Column, line: number): void {
    const { names } = this;
    const listed = mentionsIn(cell, names);
    if (!listed) {
      const fault = `${quote(cell)} can be split into ids in more than one way. Set \`needsSeparator\` to a sign that no id holds.`;
      return this.addLink({ column, line, name: cell, target: AMBIGUOUS, fault });
    }
    for (const { name, relation } of listed) {
      if (relation === 'none') continue;
      const alternatives = names.alternativesIn(name);
      const choice: Link[] | undefined = alternatives && [];
      for (const one of alternatives ?? [name]) {
        const target = names.find(one);
        const link = { column, line, name: one, target, fault: faultOf(one, target, line), relation, choice };
        choice?.push(link);
        this.addLink(link);
      }
    }
  }

  private addLink(link: Link): void {
    const { line, name, target, fault, relation, choice } = link;
    if (fault || relation || choice || target < 0 || !this.names.ids.matches(target, name))
      this.unusual.set(this.length, link);
    this.add(line, target);
  }

  private add(line: number, target: number): void {
    const { length } = this;
    if (length === this.limits.maxEdges) throw tooMany('edges', length, 'KNAPGRAPH_MAX_EDGES');
    if (length === this.lines.length)
      [this.lines, this.targets] = [enlarged(this.lines, 2 * length), enlarged(this.targets, 2 * length)];
    this.lines[length] = line;
    this.targets[this.length++] = target;
  }
}

function faultOf(name: string, target: number, line: number): string | undefined {
  if (target === AMBIGUOUS) return `${quote(name)} names more than one item. Write the id.`;
  if (target === line)
    return `${quote(name)} is this row's own item, and no item needs itself or excludes itself. Remove it.`;
  // A formula that failed may have stood for any item, so it is no link out of the table.
  return target === UNKNOWN && isBroken(name) ? describeBroken(quote(name)) : undefined;
}

/** A cell whose signs may have been meant as "or": `gin; lime | lemon`, or `rum, lime or lemon`. */
export function warnOfSeparators(links: Links): string | undefined {
  if (links.unusual.size === 0 && !links.columns.some(({ cells }) => cells.mayHold('|'))) return undefined;
  for (let index = 0; index < links.length; index++) {
    const { cells } = links.columnOf(index);
    const line = links.lines[index];
    const choice = links.unusual.get(index)?.choice;
    if (cells.endOf(line) - cells.startOf(line) > LONGEST_JUDGED || !(choice || cells.holds(line, PIPE))) continue;
    const cell = cells.at(line);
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
