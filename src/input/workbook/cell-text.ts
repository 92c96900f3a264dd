import type { Cell, CellValue } from 'hucre';
import { movePoint } from '../../support/decimal.js';

/** A workbook's cell as text. A number keeps all its digits, and what its format says of its unit or its zeros. */
export function textOf(value: CellValue, details: Cell | undefined): string {
  if (typeof value === 'number') return formatted(value, details?.style?.numFmt ?? '');
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '#VALUE!' : value.toISOString().replace(/T00:00:00.000Z$/, '');
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  // A program that writes workbooks may leave its formulas uncomputed. Such a cell is not empty.
  if (value === null && details?.formula !== undefined) return `=${details.formula}`;
  return (value ?? '').trim();
}

function formatted(value: number, format: string): string {
  if (!Number.isFinite(value)) return '#NUM!';
  const pattern = format
    .slice(0, 255)
    .split(';')[0]
    .replace(/\[\$([^\]-]*)[^\]]*\]/g, '"$1"')
    .replace(/\[[^\]]*\]|[_*]./g, '');
  const [, before = '', digits = '', after = ''] = /^((?:"[^"]*"|\\.|[^0#?"\\])*)([0#?.,]*)(.*)$/.exec(pattern) ?? [];
  const [prefix, suffix] = [before, after].map((text) => text.replace(/["\\]/g, ''));
  if (after.trim() === '%') return `${movePoint(value, 2)}%`;
  const number =
    /^0+$/.test(digits) && Number.isSafeInteger(value) && value >= 0
      ? `${value}`.padStart(digits.length, '0')
      : `${value}`;
  // A format that shows thousands or an exponent adds no unit to the number itself.
  const isPlain = digits === '' || digits.endsWith(',') || /[0#?%]|^\s*[kKM]\b/.test(suffix);
  return isPlain ? number : `${prefix}${number}${suffix}`.trim();
}
