// A parameter that is an amount of some column, such as the capacity.
import { shifted, tidy } from '../../../support/decimal.js';
import { quote } from '../../../support/errors.js';
import { badParameter, isPlainNumber } from '../../parameters.js';
import type { Warnings } from '../../warnings.js';
import type { Convention } from './notation.js';
import type { NumberColumn } from './numbers.js';
import { looksLikeSeconds, ratioOf, unitInHeading } from './units.js';

/** A plain number is read as JSON reads it, whatever the table's `convention`. Anything else is read like the column's cells. */
export function readAmount(
  name: string,
  text: string,
  column: NumberColumn,
  convention: Convention | undefined,
  warnings: Warnings,
): number {
  const [asPoint, asComma] = [column.parse(text, 'point'), column.parse(text, 'comma')];
  const isTwofold = typeof asPoint !== 'string' && typeof asComma !== 'string' && asPoint.value !== asComma.value;
  if (isPlainNumber(text)) {
    if (isTwofold && convention === 'comma')
      warnings.stress(
        'numbers',
        `\`${name}\` is ${text}, which was read as ${Number(text)}. If it means ${asComma.value}, write that.`,
      );
    return inScale(name, Number(text), column, warnings);
  }

  if (isTwofold && !convention) {
    throw badParameter(name, `${quote(text)} is ambiguous. Write ${asPoint.value} or ${asComma.value}.`);
  }
  const hasComma = isTwofold ? convention === 'comma' : typeof asPoint === 'string';
  const amount = hasComma ? asComma : asPoint;
  if (typeof amount === 'string') throw badParameter(name, `${quote(text)} is not a number. Write it like 1234.5.`);
  const scaled = column.inScaleOfHeading(text, hasComma ? 'comma' : 'point');
  if (scaled !== undefined) {
    warnings.note(
      'numbers',
      `${quote(text)} was read as ${scaled}, in the scale that ${quote(column.column.heading)} names.`,
    );
    return scaled;
  }
  if (!amount.unit) return amount.value;
  const isSeconds = looksLikeSeconds(column);
  const unit = column.unit || unitInHeading(column.column) || (isSeconds ? 'seconds' : '');
  const ratio = ratioOf(amount.unit, unit);
  if (ratio === undefined) {
    const cells = unit ? `are in ${quote(unit)}` : 'have no unit';
    throw badParameter(
      name,
      `${quote(text)} is in ${quote(amount.unit)}, but the cells ${cells}. Give a plain number.`,
    );
  }
  if (isSeconds) warnings.note('numbers', `The numbers under ${quote(column.column.heading)} were read as seconds.`);
  return tidy(amount.value * ratio);
}

/** A plain number beside cells such as `$3M` may be meant in millions too. Where only a format shows the millions, it is. */
function inScale(
  name: string,
  amount: number,
  { numbers, unit, scaled, formatPower }: NumberColumn,
  warnings: Warnings,
): number {
  const isBelowAll = (): boolean => numbers.every((own) => !(own > 0 && own <= amount));
  const inFormat = formatPower > 0 ? tidy(shifted(amount, formatPower)) : amount;
  if (inFormat > amount && (isBelowAll() || inFormat <= 2 * numbers.reduce((sum, own) => sum + (own || 0), 0))) {
    warnings.note('numbers', `\`${name}\` is ${amount}, which was read like the cells, as ${inFormat}.`);
    return inFormat;
  }
  if (scaled && (unit === '%' ? amount > 1 : isBelowAll())) {
    warnings.stress(
      'numbers',
      `${quote(scaled.cell)} was read as ${scaled.value}, and \`${name}\` as ${amount}. If that is in the same unit, write it like the cells.`,
    );
  }
  return amount;
}
