// What a formula computes with, and how one kind of value is taken for another.
import { quote } from '../../../support/errors.js';
import { folded } from '../../../support/words.js';
import { isPlainNumber } from '../../parameters.js';
import type { Column } from '../cells/column.js';
import { unitKey } from '../values/notation.js';
import { isBlank, type NumberColumn } from '../values/numbers.js';
import { NO, NOTHING, YES } from '../vocabulary.js';

/** Takes the place of a value that cannot be computed, and is passed on by whatever needs that value. */
export class Failure {
  constructor(readonly detail: string) {}
}

/** A cell is text or a number, whichever is asked of it, so that `007` and `$3M` can both be used. */
export class Cell {
  constructor(
    readonly column: Column,
    readonly line: number,
    readonly numbersOf: (column: Column) => NumberColumn,
  ) {}
}

export const EMPTY = '';
export type Value = number | string | boolean | Cell | Failure;

const DAY_FIRST_OR_SECOND = /^\d{1,2}[-/.]\s?[\p{L}\d]{1,9}[-/.]\s?\d{2,4}\b/u;

/** É stands beside E, as in a spreadsheet. It is made when it is first needed, since that takes a while. */
let alphabet: Intl.Collator | undefined;

export function textOf(value: Exclude<Value, Failure>): string {
  if (value instanceof Cell) return value.column.cells.at(value.line);
  return typeof value === 'boolean' ? (value ? 'TRUE' : 'FALSE') : `${value}`;
}

/** Empty for a cell that says that it has no number, such as `-` or `TBD`. */
export function numberOf(value: Value): number | typeof EMPTY | Failure {
  if (typeof value === 'number' || value instanceof Failure) return value;
  const number = value instanceof Cell ? value.numbersOf(value.column).numbers[value.line] : NaN;
  if (!Number.isNaN(number)) return number;
  const text = textOf(value);
  if (isBlank(text)) return EMPTY;
  if (/^(?:true|false)$/i.test(text)) return Number(/^t/i.test(text));
  if (value instanceof Cell)
    return new Failure(`Under ${quote(value.column.heading)}: ${value.numbersOf(value.column).faultAt(value.line)}`);
  return isPlainNumber(text)
    ? Number(text)
    : new Failure(`The text ${quote(text)} is not a number. Give it one with \`SWITCH\`.`);
}

/** An empty cell is false, like a box that is not ticked. The empty result of a comparison stays empty. */
export function truthOf(value: Value): boolean | typeof EMPTY | Failure {
  if (typeof value === 'boolean' || value === EMPTY || value instanceof Failure) return value;
  if (typeof value === 'number') return value !== 0;
  const word = folded(textOf(value));
  if (word === '' || NO.has(word) || NOTHING.has(word)) return false;
  const number = YES.has(word) ? 1 : numberOf(value);
  if (typeof number === 'number') return number !== 0;
  return new Failure(
    `${quote(textOf(value))} is neither true nor false. Compare it with something, as in [Team]="Web".`,
  );
}

/** A number equals only a number, and 0 also an empty cell. Two cells are equal in their texts, or else in their numbers. */
export function areEqual(first: Exclude<Value, Failure>, second: Exclude<Value, Failure>): boolean {
  const isZeroAndEmpty = (one: typeof first, other: typeof first): boolean =>
    textOf(one) === EMPTY && numberOf(one) === EMPTY && numberOf(other) === 0;
  const areSameNumber = (): boolean =>
    (typeof numberOf(first) === 'number' && numberOf(first) === numberOf(second)) ||
    isZeroAndEmpty(first, second) ||
    isZeroAndEmpty(second, first);
  if (typeof first === 'number' || typeof second === 'number') return areSameNumber();
  if (typeof first === 'boolean' || typeof second === 'boolean') return truthOf(first) === truthOf(second);
  return (
    folded(textOf(first)) === folded(textOf(second)) ||
    ([first, second].every((value) => value instanceof Cell || value === EMPTY) && areSameNumber())
  );
}

/** Negative if the first comes first. Two numbers are ordered as numbers, and two texts by the alphabet. */
export function compare(
  first: Exclude<Value, Failure>,
  second: Exclude<Value, Failure>,
): number | typeof EMPTY | Failure {
  const [one, other] = [numberBeside(first, second), numberBeside(second, first)];
  if (one === EMPTY || other === EMPTY) return EMPTY;
  if (typeof one === 'number' && typeof other === 'number') return one - other;
  if (typeof one === 'number' || typeof other === 'number') return typeof one === 'number' ? other : one;
  const texts = [folded(textOf(first)), folded(textOf(second))];
  const date = texts.find((text) => DAY_FIRST_OR_SECOND.test(text));
  if (date) return new Failure(`The date ${quote(date)} cannot be ordered. Write dates like 2027-03-31.`);
  return (alphabet ??= new Intl.Collator('en', { sensitivity: 'accent' })).compare(texts[0], texts[1]);
}

/** Text beside a cell may be written like that cell's column: `[Cost]>"$1M"`. */
function numberBeside(value: Exclude<Value, Failure>, other: Value): ReturnType<typeof numberOf> {
  if (typeof value !== 'string' || !(other instanceof Cell)) return numberOf(value);
  const reading = other.numbersOf(other.column);
  const scaled = reading.inScaleOfHeading(value);
  if (scaled !== undefined) return scaled;
  const amount = reading.parse(value);
  return typeof amount !== 'string' && (!amount.unit || unitKey(amount.unit) === unitKey(reading.unit))
    ? amount.value
    : numberOf(value);
}
