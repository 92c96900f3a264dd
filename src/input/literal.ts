import { quote } from '../support/errors.js';

/** Up to this many digits, a double tells all decimal numbers apart. */
export const SAFE_DIGITS = 15;

function significantDigits(literal: string): string {
  const digits = literal.split(/e/i, 1)[0].replace(/\D/g, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

/** Says so if a written number would be rounded on being read. */
export function findRounding(literal: string): string | undefined {
  const read = String(Number(literal));
  if (read === literal || significantDigits(literal) === significantDigits(read)) return undefined;
  return `The number ${quote(literal)} cannot be held exactly in 53 bits.`;
}
