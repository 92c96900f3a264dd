import { Texts } from './texts.js';

export const SAMPLE_SIZE = 500;

/** One column of the table. The rows below the header that belong to the table are called lines, from 0. */
export class Column {
  /** By line. Empty until the column is read in full. */
  readonly cells: Texts;
  /** By line: the value of a cell that is a number whatever its text, as in a workbook or from a formula. */
  readonly values: (number | undefined)[] = [];
  /** By line: why a formula has no value there. */
  readonly failures = new Map<number, string>();
  /** The first few hundred different texts, each with the first line that has it. */
  readonly sample = new Map<string, number>();
  /** How many of its cells are not empty. */
  filled = 0;

  constructor(
    readonly index: number,
    readonly heading: string,
    file?: string,
  ) {
    this.cells = new Texts(file);
  }

  /** Whether no two cells are alike, as far as the sample shows. */
  get isDistinct(): boolean {
    return this.sample.size === Math.min(SAMPLE_SIZE, this.filled);
  }

  /** Counts a cell, and samples it. */
  notice(cells: Texts, index: number, line: number): void {
    if (cells.isEmpty(index)) return;
    this.filled++;
    const cell = this.sample.size < SAMPLE_SIZE && cells.at(index);
    if (cell && !this.sample.has(cell)) this.sample.set(cell, line);
  }

  /** Adds a cell that does not stand in the file. */
  append(text: string, value?: number): void {
    const line = this.cells.length;
    this.cells.addString(text);
    this.values.push(value);
    this.notice(this.cells, line, line);
  }
}

/** Whether a cell shows a spreadsheet's error, or a formula in place of its value. */
export function isBroken(cell: string): boolean {
  return /^#[A-Z/0_]+[!?]$|^#N\/A$|^=./.test(cell);
}

export function describeBroken(quoted: string): string {
  return `${quoted} is a formula with no value. Open the file in a spreadsheet program, see that it shows one, and save it again.`;
}
