import { floats } from '../../../support/arrays.js';
import { movePoint } from '../../../support/decimal.js';
import { quote } from '../../../support/errors.js';
import { findRounding, SAFE_DIGITS } from '../../literal.js';
import { describeBroken, isBroken, SAMPLE_SIZE, type Column } from '../cells/column.js';
import {
  hoursIn,
  isCurrency,
  literalOf,
  notationOf,
  scaleNamedBy,
  unitKey,
  type Convention,
  type Notation,
} from './notation.js';
import { wordsIn } from '../roles/headings.js';
import type { Texts } from '../cells/texts.js';
import { MULTIPLIERS, NOT_KNOWN, NOTHING } from '../vocabulary.js';

const PLAIN = /^-?\d{1,15}$/;
const BARE = /^-?[\d.]+$/;
const ZERO = '0'.charCodeAt(0);

/** Whether a cell says that it has no number. */
export function isBlank(cell: string): boolean {
  return cell === '' || NOTHING.has(cell.toLowerCase()) || NOT_KNOWN.has(cell.toLowerCase());
}

/** The value of a cell that has a few digits and at most a decimal `mark` between them, and otherwise NaN. */
function bareNumberAt(cells: Texts, line: number, mark: number): number {
  const text = cells.sourceOf(line);
  const start = cells.startOf(line);
  const end = cells.endOf(line);
  if (end === start || end - start > SAFE_DIGITS) return NaN;
  let value = 0;
  let divisor = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      value = 10 * value + code - ZERO;
      divisor *= 10;
    } else if (code === mark && divisor === 0 && at > start && at < end - 1) divisor = 1;
    else return NaN;
  }
  return value / (divisor || 1);
}

/** A number that was read, or why it could not be. */
export type Amount = { readonly value: number; readonly unit: string; readonly literal?: string } | string;

/** The numbers of one column, which must all be in one unit. */
export class NumberColumn {
  /** By line. NaN where the cell is blank or at fault. */
  readonly numbers: Float64Array;
  /** The unit as the first cell that has one writes it, or empty. */
  unit = '';
  /** A cell whose number is not the one written, such as `40%` or `3k`. */
  scaled: { cell: string; value: number } | undefined;
  /** The power of ten that a workbook's number format adds to the digits, as `0.0 "M"` does. */
  formatPower = 0;
  /** A line whose number has more digits than a double holds, and what to say of it. */
  rounding: { line: number; detail: string } | undefined;
  private bareCell: string | undefined;
  private clockCell: string | undefined;
  private readonly hasMultipliers: boolean;

  constructor(
    readonly column: Column,
    private readonly convention: Convention = 'point',
  ) {
    const notations = [...column.sample.keys()].flatMap((cell) => (PLAIN.test(cell) ? [] : (notationOf(cell) ?? [])));
    this.hasMultipliers = notations.some(({ multiplier, unit }) => /^[kKM]$/.test(multiplier) || isCurrency(unit));
    this.numbers = floats(column.cells.length);
    const isRepetitive = column.sample.size < SAMPLE_SIZE;
    const mark = (convention === 'point' ? '.' : ',').charCodeAt(0);
    for (let line = 0; line < column.cells.length; line++) {
      // Once a bare number has been read, and no unit, there is nothing to learn from another.
      const isRoutine = this.bareCell && !this.unit && column.values.length === 0;
      this.numbers[line] = isRoutine ? bareNumberAt(column.cells, line, mark) : NaN;
      if (!Number.isNaN(this.numbers[line]) || column.cells.isEmpty(line)) continue;
      // A few texts, such as 50% and 80%, may fill a whole column.
      const first =
        (isRepetitive && column.values[line] === undefined ? column.sample.get(column.cells.at(line)) : line) ?? line;
      const amount =
        first < line && column.values[first] === undefined ? { value: this.numbers[first] } : this.read(line);
      if (typeof amount !== 'string') this.numbers[line] = amount.value;
    }
  }

  /** Why the line has no number, if its cell is not blank. */
  faultAt(line: number): string {
    return this.column.failures.get(line) ?? (this.read(line) as string);
  }

  /** A text in this column's notation. */
  parse(text: string, convention = this.convention): Amount {
    const hours = hoursIn(text);
    if (hours !== undefined) return { value: hours, unit: 'h' };
    if (isBroken(text)) return `${quote(text)} is not a number. ${describeBroken('It')}`;
    const notation = notationOf(text);
    const { shift, unit } = notation ? this.meaningOf(notation) : { shift: 0, unit: '' };
    const literal = notation && literalOf(notation, convention, shift);
    if (literal && Number.isFinite(Number(literal))) return { value: Number(literal), unit, literal };
    if (!notation || literal || !literalOf(notation, convention === 'point' ? 'comma' : 'point')) {
      return `${quote(text)} is not a number. Write one number, with at most one unit, or give words their numbers with \`SWITCH\`.`;
    }
    return `${quote(text)} is no number in a table with a decimal ${convention}. Write all numbers alike, or set \`decimalSeparator\`.`;
  }

  /**
   * An amount such as `$450k` or `8%` in the numbers of the cells, where only the heading says that those are thousands or
   * percentages. Undefined if that does not apply. Numbers up to 1 could be fractions, whatever the heading says.
   */
  inScaleOfHeading(text: string, convention = this.convention): number | undefined {
    const scale = this.scaled || this.formatPower > 0 ? undefined : scaleNamedBy(wordsIn(this.column.heading).slice(1));
    const notation = scale && notationOf(text);
    if (!scale || !notation) return undefined;
    const { multiplier, unit } = notation;
    const own = this.unit || scale.unit;
    const isAlike = !unit || (own ? unitKey(unit) === unitKey(own) : isCurrency(unit));
    const applies =
      scale.unit === '%'
        ? unit === '%' && this.numbers.some((number) => Math.abs(number) > 1)
        : multiplier !== '' || (unit !== '' && this.unit === '');
    const shift = (MULTIPLIERS.get(multiplier.toLowerCase()) ?? 0) - (unit === '%' ? 2 : 0) - scale.power;
    const literal = isAlike && applies ? literalOf(notation, convention, shift) : undefined;
    return literal === undefined ? undefined : Number(literal);
  }

  /** What a reader should know of how the column was understood. */
  get warnings(): string[] {
    const { bareCell, clockCell, unit, column } = this;
    const hasBare = bareCell && unit && !isCurrency(unit) && unit !== '%';
    return [
      ...(hasBare ? [`a bare number such as ${quote(bareCell)} was read in ${quote(unit)}`] : []),
      ...(clockCell ? [`${quote(clockCell)} was read as hours and minutes`] : []),
    ].map((remark) => `In the column ${quote(column.heading)}, ${remark}.`);
  }

  /** `m`, `mm` and `b` are meters, minutes or bytes, unless they stand among money or other multipliers. */
  private meaningOf({ multiplier, unit }: Notation): { shift: number; unit: string } {
    if (/^(?:m|mm|b|B)$/.test(multiplier) && !unit && !this.hasMultipliers) return { shift: 0, unit: multiplier };
    return { shift: (MULTIPLIERS.get(multiplier.toLowerCase()) ?? 0) - (unit === '%' ? 2 : 0), unit };
  }

  /** A cell whose digits stand for `stored`. Its text only adds a unit or a multiplier. */
  private readStored(cell: string, stored: number): Amount {
    if (BARE.test(cell)) return { value: stored, unit: '' };
    const notation = notationOf(cell);
    if (!notation) return { value: stored, unit: hoursIn(cell) === undefined ? '' : 'h' };
    const { shift, unit } = this.meaningOf(notation);
    if (shift <= 0) return { value: stored, unit };
    this.formatPower ||= shift;
    return { value: movePoint(stored, shift), unit };
  }

  private read(line: number): Amount {
    const cell = this.column.cells.at(line);
    const stored = this.column.values[line];
    const amount =
      stored !== undefined
        ? this.readStored(cell, stored)
        : PLAIN.test(cell)
          ? { value: Number(cell), unit: '' }
          : this.parse(cell);
    if (typeof amount === 'string') return amount;

    const { value, unit, literal = '' } = amount;
    const isBare = !unit && value !== 0 && stored === undefined;
    if (unit && this.unit && unitKey(unit) !== unitKey(this.unit)) {
      return `The column mixes ${quote(this.unit)} and ${quote(unit)}. Convert it to one unit.`;
    }
    if (isBare ? this.unit === '%' : unit === '%' && this.bareCell) {
      return `The column mixes percentages and bare numbers. Write ${quote(cell)} like the cells above it.`;
    }
    this.unit ||= unit;
    if (isBare) this.bareCell ??= cell;
    if (unit === 'h' && stored === undefined && /^\d+:\d+$/.test(cell)) this.clockCell ??= cell;
    if (unit === '%' || (literal.includes('e') && !/\de/i.test(cell))) this.scaled ??= { cell, value };
    const detail = (literal.length > SAFE_DIGITS || literal.includes('e')) && findRounding(literal);
    if (detail) this.rounding ??= { line, detail };
    return amount;
  }
}
