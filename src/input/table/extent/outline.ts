// The ways in which a table can say which row each row is part of.
import { integers } from '../../../support/arrays.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { narrowed } from '../../../support/words.js';
import type { Column } from '../cells/column.js';
import { TextIndex } from '../cells/text-index.js';
import { Texts } from '../cells/texts.js';
import { normalize } from '../roles/headings.js';
import { findKeyColumn } from '../roles/keys.js';
import { ignoredColumns } from '../roles/unread.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Usage } from '../roles/roles.js';
import { AMBIGUOUS } from '../values/names.js';
import type { Values } from '../values/values.js';
import { LEVELS, NOTHING, OUTLINE_LEVELS, ROLES } from '../vocabulary.js';

const DOTTED = /^(.+)\.\d{1,9}$/;
const MOST_GUESSED_LEVELS = 10;
const MOST_GUESSES = 4;

export interface Outline {
  /** By line: the line that it is part of, or −1. */
  readonly parentOf: Int32Array;
  readonly column?: Column;
  /** Whether the table says so in as many words, or its numbers must confirm it: `most` of its summaries, or `all`. */
  readonly needs: 'nothing' | 'most' | 'all';
  /** Whether it is a workbook's grouping, which no cell shows. */
  readonly isGrouping?: boolean;
}

/** The outlines that the table may have, the surest first. Each is linear, and made only when it is asked for. */
export function* outlinesOf(table: Circumstances & Grid & Usage, values: Values): Generator<Outline> {
  const { cells, roles, header } = table;
  const lineCount = cells.rows.length;
  for (const column of roles.parent) yield { parentOf: byParents(column, table, values), column, needs: 'nothing' };
  if (roles.parent.length > 0) return;

  const ignored = ignoredColumns(table);
  const isNamed = ({ heading }: Column): boolean =>
    OUTLINE_LEVELS.some((word) => normalize(word) === normalize(heading));
  const named = ignored.filter(isNamed);
  const dotted = [...roles.id, ...roles.aliases, ...ignored].filter(isDotted).slice(0, MOST_GUESSES);
  const guessed = ignored.filter((column) => !isNamed(column) && risesByOne(column)).slice(0, MOST_GUESSES);
  const staircase = findStaircase(table);
  cells.load([...new Set([...named, ...dotted, ...guessed, ...staircase])]);

  const levelsIn = (column: Column): Int32Array =>
    byLevels(lineCount, (line) => (column.cells.isEmpty(line) ? NaN : Number(column.cells.at(line))));
  for (const column of named) yield { parentOf: levelsIn(column), column, needs: 'nothing' };
  for (const column of dotted)
    yield { parentOf: byDots(column), column, needs: roles.id.includes(column) || isCode(column) ? 'most' : 'all' };
  for (const column of guessed) yield { parentOf: levelsIn(column), column, needs: 'all' };
  const stepOf = (line: number): number => staircase.findIndex((column) => !column.cells.isEmpty(line));
  if (staircase.length > 0) yield { parentOf: byLevels(lineCount, stepOf), needs: 'most' };
  const { levelOf } = header.sheet;
  if (levelOf)
    yield { parentOf: byLevels(lineCount, (line) => levelOf(cells.rows[line])), needs: 'all', isGrouping: true };
}

/** Whether it looks like an outline even where its numbers do not add up. */
export function isPlausible({ needs, column, isGrouping = false }: Outline): boolean {
  return needs === 'most' || isGrouping || LEVELS.includes(normalize(column?.heading ?? ''));
}

/** A tracker may name a parent by another key than it names links by. A parent outside the table is none. */
function byParents(column: Column, table: Circumstances & Grid & Usage, values: Values): Int32Array {
  const { cells, faults, warnings } = table;
  const { names } = findKeyColumn([column], values.names, table) ?? values;
  const outside = new Set<string>();
  const parentOf = integers(cells.rows.length).map((_, line) => {
    const name = column.cells.at(line);
    const parent = name ? names.find(name) : -1;
    if (parent === AMBIGUOUS)
      faults.add(
        `/items/${line}`,
        cells.rows[line],
        column.heading,
        `${quote(name)} names more than one item. Write the id.`,
      );
    else if (name && parent < 0 && !NOTHING.has(name.toLowerCase())) outside.add(name);
    return parent === line ? -1 : Math.max(-1, parent);
  });
  if (outside.size > 0)
    warnings.note('summaries', `These parents are not in the table, and play no part: ${quoteAll([...outside])}.`);
  return parentOf;
}

/** A line is part of the last one above it with a lower level. One with no level is part of none. */
function byLevels(lineCount: number, levelOf: (line: number) => number): Int32Array {
  const parentOf = integers(lineCount).fill(-1);
  const path: { line: number; level: number }[] = [];
  for (let line = 0; line < lineCount; line++) {
    const level = levelOf(line);
    if (!Number.isInteger(level) || level < 0) continue;
    while (path.length > 0 && path.at(-1)!.level >= level) path.pop();
    parentOf[line] = path.at(-1)?.line ?? -1;
    path.push({ line, level });
  }
  return parentOf;
}

/** A dotted id in one spelling. A spreadsheet with a decimal comma saves 1.2 as 1,2, and people write 1.0 or 1. for 1. */
function codeOf(cell: string): string {
  return narrowed(cell).replaceAll(',', '.').replace(/\.0?$/, '');
}

/** 1.2 is part of 1. Empty for an id that has no dot. */
function stemOf(code: string): string {
  return DOTTED.exec(code)?.[1] ?? '';
}

function byDots({ cells }: Column): Int32Array {
  const codes = entriesOf(cells).map(codeOf);
  const index = new TextIndex(Texts.of(codes));
  return Int32Array.from(codes, (code) => index.find(stemOf(code)));
}

/** For each dotted cell of the sample, whether the sample has its stem too. */
function stemsFound({ sample }: Column): boolean[] {
  const codes = new Set(Array.from(sample.keys(), codeOf));
  return [...codes]
    .map(stemOf)
    .filter(Boolean)
    .map((stem) => codes.has(stem));
}

function isDotted(column: Column): boolean {
  return column.isDistinct && stemsFound(column).includes(true);
}

/** Whether each dotted cell has its stem, as decimal numbers would not. */
function isCode(column: Column): boolean {
  return !stemsFound(column).includes(false);
}

/** Whether the column starts at 0 or 1, and each new value is the next. */
function risesByOne({ sample }: Column): boolean {
  if (sample.size < 2 || sample.size > MOST_GUESSED_LEVELS) return false;
  const levels = [...sample.keys()].map(Number);
  return levels[0] <= 1 && levels.every((level, place) => level === levels[0] + place);
}

/** Neighboring columns of names that share the lines among them, each starting below the last, as "Title 1" and "Title 2" do. */
function findStaircase({ cells: { columns, rows }, roles, limited }: Grid & Usage): Column[] {
  const topOf = ({ sample }: Column): number => sample.values().next().value ?? Infinity;
  const hasRole = new Set([
    ...limited,
    ...ROLES.flatMap((role) => (role === 'id' || role === 'label' ? [] : roles[role])),
  ]);
  let steps: Column[] = [];
  for (const column of columns) {
    const isNext = steps.length > 0 && topOf(column) > topOf(steps.at(-1)!);
    steps =
      hasRole.has(column) || column.filled === 0
        ? []
        : isNext
          ? [...steps, column]
          : topOf(column) === 0
            ? [column]
            : [];
    if (steps.length > 1 && steps.reduce((sum, { filled }) => sum + filled, 0) === rows.length) return steps;
  }
  return [];
}
