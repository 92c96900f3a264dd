import { quote } from '../../../support/errors.js';
import { badParameter, isPlainNumber } from '../../parameters.js';
import { unitKey, type Convention } from './notation.js';
import type { NumberColumn } from './numbers.js';

/**
 * A parameter that is an amount of `column`, such as the capacity. A plain number is read as JSON reads it, whatever
 * the table's `convention`. Anything else is read like the column's cells.
 */
export function readAmount(
  name: string,
  text: string,
  column: NumberColumn,
  convention: Convention | undefined,
  warnings: string[],
): number {
  const [asPoint, asComma] = [column.parse(text, 'point'), column.parse(text, 'comma')];
  const isTwofold = typeof asPoint !== 'string' && typeof asComma !== 'string' && asPoint.value !== asComma.value;
  if (isPlainNumber(text)) {
    const limit = Number(text);
    if (isTwofold && convention === 'comma') {
      warnings.unshift(`\`${name}\` is ${text}, which was read as ${limit}. If it means ${asComma.value}, write that.`);
    }
    const isOutOfScale =
      column.unit === '%' ? limit > 1 : column.numbers.every((amount) => !(amount > 0 && amount <= limit));
    if (column.scaledCell && isOutOfScale) {
      const { value } = column.parse(column.scaledCell) as { value: number };
      warnings.unshift(
        `${quote(column.scaledCell)} was read as ${value}, and \`${name}\` as ${limit}. If that is in the same unit, write it like the cells.`,
      );
    }
    return limit;
  }

  if (isTwofold && !convention) {
    throw badParameter(name, `${quote(text)} is ambiguous. Write ${asPoint.value} or ${asComma.value}.`);
  }
  const amount = (isTwofold ? convention === 'comma' : typeof asPoint === 'string') ? asComma : asPoint;
  if (typeof amount === 'string') throw badParameter(name, `${quote(text)} is not a number. Write it like 1234.5.`);
  if (amount.unit && unitKey(amount.unit) !== unitKey(column.unit)) {
    const cells = column.unit ? `are in ${quote(column.unit)}` : 'have no unit';
    throw badParameter(
      name,
      `${quote(text)} is in ${quote(amount.unit)}, but the cells ${cells}. Give a plain number.`,
    );
  }
  return amount.value;
}
