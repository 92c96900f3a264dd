// The amount of a limit's sentence, where it is no amount of a column.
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

export function percentIn({ text, amount }: Sentence): number {
  const percent = Number(amount.replace(/,(?=\d{1,2}$)/, '.'));
  if (percent >= 0 && percent <= 100) return percent;
  throw badParameter('limit', `${quoteSentence(text)}: ${quote(`${amount}%`)} is no share. Give one from 0% to 100%.`);
}
