// What a cell's number format (ECMA-376 Part 1, 18.8.30 and 18.8.31) says of its number: that it is a date or a duration,
// or has a unit, a scale or leading zeros. A number keeps all its digits, however few its format shows.
import { tokenize } from 'numfmt';
import { movePoint } from '../../support/decimal.js';
import { MULTIPLIERS } from '../table/vocabulary.js';
import { contentOf, tagsIn } from './tags.js';

const LONGEST_CODE = 255;
const MILLISECONDS_PER_DAY = 86_400_000;
const DIGITS = new Set(['ZERO', 'HASH', 'QMARK', 'POINT', 'GROUP', 'SCALE', 'GENERAL', 'EXP', 'SLASH', 'DIGIT']);
const UNSEEN = new Set(['SKIP', 'FILL', 'COLOR', 'CONDITION', 'MODIFIER', 'DBNUM', 'NATNUM']);

/** The codes that a workbook need not spell out, by ranges of their ids. All others say nothing of a number. */
const BUILT_IN: [first: number, last: number, code: string][] = [
  [5, 8, '$0.00'],
  [9, 10, '0%'],
  [14, 19, 'd-m-y'],
  [20, 21, 'h:mm'],
  [22, 22, 'd-m-y'],
  [27, 36, 'd-m-y'],
  [45, 45, 'mm:ss'],
  [46, 46, '[h]:mm'],
  [47, 47, 'mm:ss'],
  [50, 58, 'd-m-y'],
];

/** A cell as a table would have it, with the number that its digits stand for. A date has none. */
export interface Shown {
  readonly text: string;
  readonly value?: number;
}

export type Format = (value: number) => Shown;

/** By the index of a cell's style. */
export function formatCodesOf(styles: string): string[] {
  const own = new Map(
    tagsIn(contentOf(styles, 'numFmts'), 'numFmt').map((tag) => [Number(tag.numFmtId), tag.formatCode]),
  );
  return tagsIn(contentOf(styles, 'cellXfs'), 'xf').map(({ numFmtId }) => {
    const id = Number(numFmtId);
    return own.get(id) ?? BUILT_IN.find(([first, last]) => first <= id && id <= last)?.[2] ?? '';
  });
}

/** Only the code's first section counts, since the others are for signs or for ranges of the same number. */
export function formatOf(code: string, countsFrom1904: boolean): Format {
  const all = tokenize(code.slice(0, LONGEST_CODE));
  const end = all.findIndex(({ type }) => type === 'BREAK');
  const tokens = all.slice(0, end < 0 ? undefined : end).filter(({ type }) => !UNSEEN.has(type));
  const has = (type: string): boolean => tokens.some((token) => token.type === type);
  const first = tokens.findIndex(({ type }) => DIGITS.has(type));
  // A careless program leaves a unit such as `0 days` unquoted, and then its letters are those of a date.
  const isNumber = /^(?:ZERO|HASH|QMARK|GENERAL)$/.test(
    tokens.find(({ type }) => /ZERO|HASH|QMARK|GENERAL|DATETIME|DURATION/.test(type))?.type ?? '',
  );

  if (has('DURATION')) return asDuration;
  if (has('DATETIME') && !isNumber) {
    const isClock = !has('AMPM') && tokens.some(({ type, raw }) => type === 'DATETIME' && /[hs]/i.test(raw));
    return (value) => (isClock && value >= 0 && value < 1 ? asDuration(value) : asDate(value, countsFrom1904));
  }
  if (has('PERCENT')) return (value) => ({ text: `${movePoint(value, 2)}%`, value });
  if (!isNumber) return asPlain;

  const last = tokens.findLastIndex(({ type }) => /ZERO|HASH|QMARK|GENERAL|SCALE/.test(type));
  const [before, digits, after] = [tokens.slice(0, first), tokens.slice(first, last + 1), tokens.slice(last + 1)];
  const [prefix, suffix] = [before, after].map((part) =>
    part
      .map(({ type, value, raw }) =>
        type === 'LOCALE' ? `${value}`.split('-')[0] : /STRING|ESCAPED/.test(type) ? `${value}` : raw,
      )
      .join(''),
  );
  const commas = digits.reduce((count, { type, raw }) => count + (type === 'SCALE' ? raw.length : 0), 0);
  if (commas > 0) return scaled(prefix, commas, suffix);
  if (suffix.includes('%') || !digits.every(({ type }) => DIGITS.has(type))) return asPlain;
  const width = digits.every(({ type }) => type === 'ZERO') ? digits.length : 0;
  return (value) => {
    const number = `${value}`.padStart(Number.isSafeInteger(value) && value >= 0 ? width : 0, '0');
    return { text: `${prefix}${number}${suffix}`.trim(), value };
  };
}

function asPlain(value: number): Shown {
  return { text: `${value}`, value };
}

/** Each comma hides three digits, which a word such as `k` then stands for. With no such word, the unit is not known. */
function scaled(prefix: string, commas: number, suffix: string): Format {
  const [, word = '', unit = ''] = /^\s*(\p{L}+)\.?(.*)$/u.exec(suffix) ?? [];
  const power = MULTIPLIERS.get(word.toLowerCase());
  if (power === undefined) return asPlain;
  return (stored) => {
    const value = movePoint(stored, power - 3 * commas);
    return { text: `${prefix}${value}${unit}`.trim(), value };
  };
}

/** In hours. */
function asDuration(days: number): Shown {
  const seconds = Math.round(Math.abs(days) * MILLISECONDS_PER_DAY) / 1000;
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(
    (part) => `${Math.floor(part)}`,
  );
  const text = `${days < 0 ? '-' : ''}${hours}:${minutes.padStart(2, '0')}:${rest.padStart(2, '0')}`;
  return { text, value: (Math.sign(days) * seconds) / 3600 };
}

/** Spreadsheets count a 29 February 1900, which there was not. */
function asDate(days: number, countsFrom1904: boolean): Shown {
  const dayZero = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 61 ? 31 : 30);
  const date = new Date(dayZero + Math.round(days * MILLISECONDS_PER_DAY));
  return { text: Number.isNaN(date.getTime()) ? '#VALUE!' : date.toISOString().replace(/T00:00:00.000Z$/, '') };
}
