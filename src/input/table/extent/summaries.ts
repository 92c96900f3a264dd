// A summary is a row that has parts. Its numbers often repeat theirs, and must then not be counted again.
import { groupBy, lengthOf, listOf, type Lists } from '../../../graph/digraph.js';
import { indicesWhere } from '../../../support/arrays.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { badCell } from '../faults.js';
import type { Circumstances } from '../circumstances.js';
import type { Formulas } from '../formulas/computed.js';
import type { Grid } from '../cells/cells.js';
import type { Usage } from '../roles/roles.js';
import type { Values } from '../values/values.js';
import { confirmed, contentsOf, OWN } from './sums.js';
import { isPlausible, outlinesOf, type Outline } from './outline.js';

const MOST_LEVELS = 100;

export class Summaries {
  /** The lines that are summaries. */
  readonly lines: number[];
  private readonly parts: Lists;

  /** `parentOf` has, by line, the line that it is part of, or −1. */
  constructor(
    readonly parentOf: Int32Array,
    readonly isGrouping = false,
  ) {
    const parts = indicesWhere(parentOf.length, (line) => parentOf[line] >= 0);
    this.parts = groupBy(
      parentOf.length,
      parts.map((line) => parentOf[line]),
      parts,
    );
    this.lines = indicesWhere(parentOf.length, (line) => this.has(line));
  }

  has(line: number): boolean {
    return lengthOf(this.parts, line) > 0;
  }

  partsOf(line: number): Int32Array {
    return listOf(this.parts, line);
  }

  /** The lines, and then their parts at any depth, each after its summary. */
  withParts(summaries: number[]): number[] {
    const lines = [...summaries];
    for (let place = 0; place < lines.length; place++) for (const part of this.partsOf(lines[place])) lines.push(part);
    return lines;
  }

  /** The same with only some of the summaries. */
  keep(kept: Set<number>): Summaries {
    return new Summaries(
      this.parentOf.map((parent) => (kept.has(parent) ? parent : -1)),
      this.isGrouping,
    );
  }

  /** Whether a line is the summary, or a part of it at any depth. */
  contains(summary: number, line: number): boolean {
    while (line >= 0 && line !== summary) line = this.parentOf[line];
    return line === summary;
  }

  /** Those of the lines that have no part among them. A count of these counts each piece of work once. */
  innermost(lines: number[]): number[] {
    const outer = new Set<number>();
    for (const line of lines)
      for (let above = this.parentOf[line]; above >= 0 && !outer.has(above); above = this.parentOf[above])
        outer.add(above);
    return lines.filter((line) => !outer.has(line));
  }
}

/** The summaries of the first outline that holds. Their numbers that are empty, or sums of their parts', become 0. */
export function findSummaries(table: Circumstances & Grid & Usage & Formulas, values: Values): Summaries | undefined {
  if (table.parameters.summaries === false) return undefined;
  const columns = [...values.amounts.values()].filter((column) => column !== values.numbers.quantity);
  const warningCount = table.warnings.all.length;
  let doubted: Summaries | undefined;
  for (const outline of outlinesOf(table, values)) {
    if (!outline.parentOf.some((parent) => parent >= 0)) continue;
    checkDepth(outline, table);
    const candidates = new Summaries(outline.parentOf, outline.isGrouping);
    const contents = columns.map((column) => contentsOf(column, candidates));
    const summaries =
      outline.needs === 'nothing' ? candidates : confirmed(candidates, outline.needs, columns, contents, table, values);
    if (!summaries && isPlausible(outline)) doubted ??= candidates;
    if (!summaries) continue;
    if (outline.column) for (const set of [table.consulted, table.compared]) set.add(outline.column);
    columns.forEach((column, place) => {
      for (const line of summaries.lines) if (contents[place][line] !== OWN) column.numbers[line] = 0;
    });
    warnOfOwnNumbers(summaries, table, values);
    return summaries;
  }
  if (doubted && table.warnings.all.length === warningCount) warnOfRoughSums(doubted, table, values);
  return undefined;
}

/** A phase is often estimated before its tasks are. One that its parts need is a task itself. */
function warnOfRoughSums(candidates: Summaries, { warnings }: Circumstances, { numbers, links, ids }: Values): void {
  const { length, lines, targets } = links.needs;
  const tasks = new Set(
    targets.subarray(0, length).filter((target, link) => candidates.parentOf[lines[link]] === target),
  );
  const heads = candidates.lines.filter(
    (line) => !tasks.has(line) && candidates.partsOf(line).length > 1 && numbers.size?.numbers[line],
  );
  if (heads.length === 0) return;
  warnings.stress(
    'summaries',
    `These stand above other rows, but were read as plain items, since their numbers are not the sums of those: ${quoteAll(
      heads.map((line) => ids.at(line)),
      5,
    )}. If they are summaries, leave their numbers empty, or set \`parentColumn\`. If not, set \`summaries\` to false.`,
  );
}

function checkDepth({ parentOf, column }: Outline, { cells }: Grid): void {
  for (let line = 0; line < parentOf.length; line++) {
    for (let above = parentOf[line], depth = 1; above >= 0; above = parentOf[above]) {
      if (above !== line && ++depth <= MOST_LEVELS) continue;
      const cause =
        above === line
          ? 'The row is a part of itself. Correct its parent'
          : `Parents go round in a circle here, or past the limit of ${MOST_LEVELS} levels. Correct them`;
      throw badCell(`/items/${line}`, cells.rows[line], column?.heading, `${cause}, or set \`summaries\` to false.`);
    }
  }
}

/** A schedule gives a summary the span of its parts, and a score may be computed from numbers that are sums. */
function warnOfOwnNumbers(
  { lines }: Summaries,
  { warnings, computed }: Circumstances & Formulas,
  { numbers, ids }: Values,
): void {
  for (const reading of [numbers.size, numbers.profit]) {
    if (!reading || (reading !== numbers.size && !computed.some(({ column }) => column === reading.column))) continue;
    const own = lines.filter((line) => reading.numbers[line]).map((line) => ids.at(line));
    if (own.length === 0) continue;
    warnings.stress(
      'summaries',
      `Under ${quote(reading.column.heading)}, these summaries have a number that is not the sum of their parts', and it counts beside those: ${quoteAll(own, 5)}. If it should not, leave it empty, or compute a \`column\` that is 0 there.`,
    );
  }
}
