// The amount of a limit's sentence, where it is no amount of a column.
import { tidy } from '../../../support/decimal.js';
import { quote } from '../../../support/errors.js';
import type { Range } from '../../../support/ranges.js';
import { badParameter } from '../../parameters.js';
import { quoteSentence, type Sentence } from './sentence.js';

export function rangeOf({ sides }: Sentence, amount: number): Range {
  return Object.fromEntries(sides.map((side) => [side, amount]));
}

/** The same counts, where the amount may have a fraction. */
export function wholeRangeOf(sentence: Sentence, amount: number): Range {
  const { text, sides } = sentence;
  if (sides.length > 1 && !Number.isInteger(amount))
    throw badParameter('limit', `${quoteSentence(text)}: That is ${amount} items. Write at least or at most.`);
  return rangeOf(sentence, sides[0] === 'atLeast' ? Math.ceil(amount) : Math.floor(amount));
}

export function countIn({ text, amount }: Sentence): number {
  if (/^\d{1,15}$/.test(amount)) return Number(amount);
  throw badParameter(
    'limit',
    `${quoteSentence(text)}: ${quote(amount)} is no count. Give a whole number in plain digits, or name a [Heading].`,
  );
}

/** A share as so many parts of a whole. */
export function shareIn({ text, amount, denominator }: Sentence): { part: number; whole: number } {
  const [part, whole] = [Number(amount.replace(/,(?=\d{1,2}$)/, '.')), denominator ?? 100];
  if (part >= 0 && part <= whole && whole > 0) return { part, whole };
  const typed = denominator === undefined ? `${amount}%` : `${amount}/${denominator}`;
  throw badParameter(
    'limit',
    `${quoteSentence(text)}: ${quote(typed)} is no share. Give one from 0% to 100%, or a fraction such as 1/3.`,
  );
}

export function shareOfTotal(sentence: Sentence, total: number): number {
  const { part, whole } = shareIn(sentence);
  return tidy((part * total) / whole);
}
