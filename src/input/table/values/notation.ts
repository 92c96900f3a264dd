// One number as people write it: `1.234,5`, `($300k)`, `40 %`, `3 days?`.
import type { TableParameters } from '../../../generated/types.js';
import { narrowed } from '../../../support/words.js';
import { MULTIPLIERS, UNITS } from '../vocabulary.js';

export type Convention = NonNullable<TableParameters['decimalSeparator']>;

/** A cell, taken apart. What the points and commas in its digits mean is still open. */
export interface Notation {
  readonly isNegative: boolean;
  readonly digits: string;
  /** As written, such as `k` or `M`, or empty. */
  readonly multiplier: string;
  /** As written, or empty. */
  readonly unit: string;
  readonly startsWithCurrency: boolean;
}

const LONGEST = 100;
const CURRENCY_CODES = [...Intl.supportedValuesOf('currency'), 'BTC', 'ETH'].join('|');
const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|${CURRENCY_CODES}|kr\.?|Rs\.?)`;
const DIGITS = String.raw`[.,]?\d(?:[\d.,]|['’\s]\d)*(?:[eE][+-]?\d+)?`;
const PARTS = new RegExp(String.raw`^([+-]?)\s*(${CURRENCY}?)\s*([+-]?)(${DIGITS})\s*(.*?)\??$`, 'u');
const ACCOUNTANTS_ZERO = new RegExp(String.raw`^(?:(${CURRENCY})\s*-|-\s*(${CURRENCY}))$`, 'u');
const IS_CURRENCY = new RegExp(`^${CURRENCY}$`, 'u');
const IS_UNIT = new RegExp(String.raw`^(?:|%|${CURRENCY}|\p{L}+(?:[/-]\p{L}+| (?:days?|hours?|points?))?\.?)$`, 'u');

export function isCurrency(unit: string): boolean {
  return IS_CURRENCY.test(unit);
}

export function notationOf(cell: string): Notation | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = narrowed(cell)
    .replace(/[−–—]/g, '-')
    .replace(/^([^(\d]*)\((.*)\)(.*)$/, '-$1$2$3');
  const zero = ACCOUNTANTS_ZERO.exec(text);
  const [, sign, currency, laterSign, digits, suffix] = PARTS.exec(zero ? `${zero[1] ?? zero[2]}0` : text) ?? [];
  if (digits === undefined || (sign && laterSign)) return undefined;
  const [, word = '', rest = ''] = /^(\p{L}+)\.?\s*(.*)$/u.exec(suffix) ?? [];
  const multiplier = MULTIPLIERS.has(word.toLowerCase()) ? word : '';
  const unit = multiplier ? rest : suffix;
  if (!IS_UNIT.test(unit) || (currency && unit && unitKey(currency) !== unitKey(unit))) return undefined;
  return {
    isNegative: sign + laterSign === '-',
    digits,
    multiplier,
    unit: currency || unit,
    startsWithCurrency: currency !== '',
  };
}

const SPELLINGS = new Map(UNITS.flatMap((spellings) => spellings.map((spelling) => [spelling, spellings[0]])));

/** The same for all spellings of a unit. Letter case counts in short ones, as in `Mb` and `MB`. */
export function unitKey(unit: string): string {
  const word = unit.toLowerCase().replace(/\.$/, '');
  const singular = word.length > 2 ? word.replace(/s$/, '') : word;
  return SPELLINGS.get(word) ?? SPELLINGS.get(singular) ?? (word.length > 2 ? singular : unit);
}

function pattern(group: string, decimal: string): RegExp {
  const whole = String.raw`\d*|[1-9]\d{0,2}(?:[${group}'’\s]\d{3})+|[1-9]\d?(?:${group}\d\d)+${group}\d{3}`;
  return new RegExp(String.raw`^(${whole})(?:${decimal}(\d*))?(?:e([+-]?\d+))?$`, 'i');
}

const PATTERNS: Record<Convention, RegExp> = { point: pattern(',', '\\.'), comma: pattern('\\.', ',') };

/** The number as JSON would write it, times 10 to the power `shift`, if its digits keep the convention. */
export function literalOf({ isNegative, digits }: Notation, convention: Convention, shift = 0): string | undefined {
  const [, whole, decimals, exponent = 0] = PATTERNS[convention].exec(digits) ?? [];
  if (whole === undefined) return undefined;
  const power = Number(exponent) + shift;
  return `${isNegative ? '-' : ''}${whole.replace(/\D/g, '') || 0}${decimals ? `.${decimals}` : ''}${power ? `e${power}` : ''}`;
}

const GLUED_SCALE = new RegExp(
  String.raw`^([kmt]|mm|bn|mio)?(\p{Sc}|${CURRENCY_CODES})?([kmb]|mm|bn|mn|'?000s?)?$`,
  'iu',
);

/**
 * The power of ten and the unit that some words of a heading give its numbers, as `k usd`, `$M`, `TEUR`, `in thousands` and
 * `%` do. A small `m` and a `T` say that only beside money.
 */
export function scaleNamedBy(words: string[]): { power: number; unit: string } | undefined {
  if (words.some((word) => /^(?:%|pct|percent|prozent)$/i.test(word))) return { power: -2, unit: '%' };
  const parts = words.map((word) => GLUED_SCALE.exec(word) ?? [word, word]);
  // Some codes are words too, such as ALL and TOP.
  const isMoney = (code = ''): boolean => isCurrency(code) || /^(?:usd|eur|gbp|chf)$/i.test(code);
  const money = parts.find(([, , code]) => isMoney(code))?.[2]?.toUpperCase() ?? '';
  const powerOf = (word = ''): number | undefined => {
    if (/^'?000s?$/.test(word) || (money && /^t$/i.test(word))) return 3;
    return !money && /^(?:m|mm|b|B)$/.test(word)
      ? undefined
      : MULTIPLIERS.get(word.toLowerCase().replace(/(?<=...)s$/, ''));
  };
  const power = parts
    .map(([, before, code, after]) => (code && !isMoney(code) ? undefined : (powerOf(before) ?? powerOf(after))))
    .find(Boolean);
  return power ? { power, unit: money } : undefined;
}

/** A duration such as `1:30` or `36:15:00`, in hours. */
export function hoursIn(cell: string): number | undefined {
  const [, hours, minutes, seconds = 0] = /^(\d{1,9}):([0-5]\d)(?::([0-5]\d))?$/.exec(cell) ?? [];
  return hours === undefined ? undefined : (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) / 3600;
}
