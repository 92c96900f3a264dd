import type { TableParameters } from '../../generated/types.js';
import { quote } from '../../support/errors.js';
import { findRounding, SAFE_DIGITS } from '../literal.js';

type Convention = NonNullable<TableParameters['decimalSeparator']>;

const PLAIN = /^-?\d{1,15}$/;
const LONGEST = 100;

function pattern(group: string, decimal: string): RegExp {
  const whole = String.raw`\d*|[1-9]\d{0,2}(?:[${group}'’\s]\d{3})+|[1-9]\d?(?:${group}\d\d)+${group}\d{3}`;
  return new RegExp(String.raw`^([+-]?)(?=${decimal}?\d)(${whole})(?:${decimal}(\d*))?(e[+-]?\d+)?$`, 'i');
}

const PATTERNS: Record<Convention, RegExp> = { point: pattern(',', '\\.'), comma: pattern('\\.', ',') };

/** A cell as a plain literal, if it is a number under the convention. Currency signs and accountants' minus pass. */
function literalOf(cell: string, convention: Convention): string | undefined {
  if (cell.length > LONGEST) return undefined;
  const bare = cell
    .replace(/^([(+−-]?)\p{Sc}\s*|\s*\p{Sc}(\)?)$/u, '$1$2')
    .replace(/^\((.*)\)$/, '-$1')
    .replace('−', '-');
  const [, sign, whole, decimals, exponent = ''] = PATTERNS[convention].exec(bare) ?? [];
  return sign === undefined ? undefined : `${sign}${whole.replace(/\D/g, '') || 0}.${decimals || 0}${exponent}`;
}

/** One column of cells, and how to report a fault in it. */
export interface NumberColumn {
  readonly cells: string[];
  readonly fault: (index: number, detail: string) => Error;
}

/**
 * Whether the table writes decimals with a point or a comma. A cell that can be read in only one way settles it for
 * all. Failing that, `1,234` is an error, and so is `1.234` unless the cells are apart by commas.
 */
export function findConvention(columns: NumberColumn[], delimiter: string, warnings: string[]): Convention {
  let doubt: { column: NumberColumn; index: number } | undefined;
  for (const column of columns) {
    for (const [index, cell] of column.cells.entries()) {
      if (PLAIN.test(cell)) continue;
      const [asPoint, asComma] = [literalOf(cell, 'point'), literalOf(cell, 'comma')];
      if (asPoint === asComma) continue;
      if (!asPoint || !asComma) return asPoint ? 'point' : 'comma';
      if (!doubt || (cell.includes(',') && !doubt.column.cells[doubt.index].includes(','))) doubt = { column, index };
    }
  }
  if (!doubt) return 'point';
  const cell = doubt.column.cells[doubt.index];
  const [asPoint, asComma] = [Number(literalOf(cell, 'point')), Number(literalOf(cell, 'comma'))];
  if (delimiter !== ',' || cell.includes(',')) {
    const detail = `${quote(cell)} is ambiguous. Set \`decimalSeparator\` to point for ${asPoint}, or to comma for ${asComma}.`;
    throw doubt.column.fault(doubt.index, detail);
  }
  warnings.push(
    `${quote(cell)} was read with a decimal point. If it means ${asComma}, set \`decimalSeparator\` to comma.`,
  );
  return 'point';
}

/** The column's numbers, with NaN for an empty cell. */
export function readNumbers({ cells, fault }: NumberColumn, convention: Convention): number[] {
  let currency: string | undefined;
  return cells.map((cell, index) => {
    if (PLAIN.test(cell)) return Number(cell);
    if (cell === '') return NaN;
    const literal = literalOf(cell, convention);
    if (!literal && literalOf(cell, convention === 'point' ? 'comma' : 'point')) {
      throw fault(
        index,
        `${quote(cell)} is no number in a table with a decimal ${convention}. Write all numbers alike, or set \`decimalSeparator\`.`,
      );
    }
    if (!literal) throw fault(index, `${quote(cell)} is not a number. Write digits only, with no unit.`);
    const sign = /\p{Sc}/u.exec(cell)?.[0];
    if (sign && sign !== (currency ??= sign))
      throw fault(index, `The column mixes ${currency} and ${sign}. Convert to one currency.`);
    const rounding = (literal.length > SAFE_DIGITS || /e/i.test(literal)) && findRounding(literal);
    if (rounding) throw fault(index, rounding);
    return Number(literal);
  });
}
