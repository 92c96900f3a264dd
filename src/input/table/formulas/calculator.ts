import { KnapgraphError, quote } from '../../../support/errors.js';
import type { Cells } from '../cells/cells.js';
import { Column, describeBroken, isBroken } from '../cells/column.js';
import type { Convention } from '../values/notation.js';
import { NumberColumn } from '../values/numbers.js';
import type { Term } from './functions.js';
import type { Formula } from './parse.js';
import { Cell, Failure, textOf, type Value } from './values.js';

/** A step is one part of a formula on one row. Reading text and keeping a result cost steps too. */
const MOST_STEPS = 1e8;
const CHARACTERS_PER_STEP = 8;
const STEPS_PER_RESULT = 16;

/** A formula whose headings have been found, each as the indices of its columns. */
export interface Resolved {
  readonly formula: Formula;
  readonly indicesOf: Map<string, number[]>;
  /** The columns that it computes with. */
  readonly operands: number[];
}

/** Evaluates formulas on a table's lines, within one limit of steps for them all. */
export class Calculator {
  private steps = 0;
  private readonly readings = new Map<Column, NumberColumn>();

  constructor(
    private readonly cells: Cells,
    /** The file's columns that formulas compute with. */
    readonly operands: Column[],
    readonly convention: Convention | undefined,
  ) {}

  readonly numbersOf = (column: Column): NumberColumn => {
    let reading = this.readings.get(column);
    if (!reading) this.readings.set(column, (reading = new NumberColumn(column, this.convention)));
    return reading;
  };

  /**
   * Gives the formula's value on any line. The steps of evaluating it once on each are counted at once. With `isEmptyZero`,
   * it computes with an empty cell as a spreadsheet would.
   */
  compile({ formula, indicesOf }: Resolved, isEmptyZero = false): Term {
    const { rows } = this.cells;
    const columns = new Map([...indicesOf].map(([heading, indices]) => [heading, this.columnAt(indices)]));
    const termOf = (part: Formula, isNumber: boolean): Term => {
      this.spend(rows.length);
      switch (part.kind) {
        case 'constant':
          this.spend((rows.length * `${part.value}`.length) / CHARACTERS_PER_STEP);
          return () => part.value;
        case 'row':
          return (line) => rows[line];
        case 'cell': {
          const column = columns.get(part.heading)!;
          const read = this.reader(column);
          return isEmptyZero && isNumber ? (line) => (column.cells.isEmpty(line) ? 0 : read(line)) : read;
        }
        case 'call': {
          const { definition, operands } = part;
          return definition.bind(
            operands.map((own, place) => termOf(own, definition.wantsNumber(place, operands, isNumber))),
          );
        }
      }
    };
    return termOf(formula, false);
  }

  /** Adds a column with the formula's values. A cell that is passed on keeps its text, and so its unit. */
  addColumn(heading: string, resolved: Resolved): Column {
    const { columns, rows } = this.cells;
    const column = new Column(columns.length, heading);
    const term = this.compile(resolved);
    this.spend(STEPS_PER_RESULT * rows.length);
    for (let line = 0; line < rows.length; line++) {
      const value = term(line);
      if (value instanceof Failure) column.failures.set(line, value.detail);
      const text = value instanceof Failure ? '#VALUE!' : textOf(value).trim();
      column.append(
        text,
        typeof value === 'number' ? value : value instanceof Cell ? value.column.values[line] : undefined,
      );
      if (typeof value === 'string') this.spend(text.length);
    }
    columns.push(column);
    return column;
  }

  /** The one column, or for a heading that is repeated, its cells joined by semicolons. */
  columnAt(indices: number[]): Column {
    const { columns, rows } = this.cells;
    if (indices.length === 1) return columns[indices[0]];
    this.spend((STEPS_PER_RESULT + indices.length) * rows.length);
    const joined = new Column(indices[0], columns[indices[0]].heading);
    for (let line = 0; line < rows.length; line++) {
      const filled = indices.map((index) => columns[index]).filter(({ cells }) => !cells.isEmpty(line));
      joined.append(
        filled.map(({ cells }) => cells.at(line)).join('; '),
        filled.length === 1 ? filled[0].values[line] : undefined,
      );
    }
    return joined;
  }

  private reader(column: Column): Term {
    const { cells, failures, heading } = column;
    let characters = 0;
    for (let line = 0; line < cells.length; line++) characters += cells.endOf(line) - cells.startOf(line);
    this.spend(characters / CHARACTERS_PER_STEP);
    return (line): Value => {
      const sign = cells.sourceOf(line)[cells.startOf(line)];
      if ((sign !== '#' && sign !== '=') || !isBroken(cells.at(line))) return new Cell(column, line, this.numbersOf);
      return new Failure(failures.get(line) ?? `Under ${quote(heading)}: ${describeBroken(quote(cells.at(line)))}`);
    };
  }

  private spend(steps: number): void {
    if ((this.steps += steps) <= MOST_STEPS) return;
    const detail = `The formulas take more steps than the limit of ${MOST_STEPS}. Use fewer or shorter ones, or compute some in the file.`;
    throw new KnapgraphError('limit-exceeded', detail);
  }
}
