// Parameters that refer to a column, such as `doneWhere=Status:Done`.
import { quote, quoteAll } from '../../../support/errors.js';
import { isSameText } from '../../../support/words.js';
import { badParameter, type Parameters } from '../../parameters.js';
import type { Warnings } from '../../warnings.js';
import type { Column } from '../cells/column.js';
import { normalize } from '../roles/headings.js';

export const CONDITIONS = ['doneWhere', 'includeWhere', 'excludeWhere'] as const;

export interface Condition {
  readonly parameter: (typeof CONDITIONS)[number];
  /** The columns with the heading, which an export may repeat. */
  readonly indices: number[];
  readonly value: string;
}

export interface Filters {
  readonly conditions: Condition[];
}

/** Splits `Heading:value` at the colon that ends a heading. */
export function splitAtHeading(name: string, text: string, headings: string[]): { indices: number[]; value: string } {
  const normalized = headings.map(normalize);
  for (let colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
    const heading = normalize(text.slice(0, colon));
    const indices = normalized.flatMap((other, index) => (other && other === heading ? [index] : []));
    if (indices.length > 0) return { indices, value: text.slice(colon + 1).trim() };
  }
  const detail = `${quote(text)} does not start with a heading and a colon. The header has ${quoteAll(headings.filter(Boolean))}.`;
  throw badParameter(name, detail);
}

export function readConditions(parameters: Parameters, headings: string[]): Condition[] {
  return CONDITIONS.flatMap((parameter) =>
    (parameters[parameter] ?? []).map((text) => ({ parameter, ...splitAtHeading(parameter, text, headings) })),
  );
}

/** By line: whether it meets one of the conditions under `parameter`. One that no line meets may be a typing error. */
export function linesWhere(
  parameter: Condition['parameter'],
  conditions: Condition[],
  columns: Column[],
  lineCount: number,
  warnings: Warnings,
): Uint8Array {
  const isMet = new Uint8Array(lineCount);
  for (const { indices, value } of conditions.filter((condition) => condition.parameter === parameter)) {
    let isUsed = false;
    for (let line = 0; line < lineCount; line++) {
      const matches = (index: number): boolean => isSameText(columns[index].cells.at(line), value);
      if (!(value === '' ? indices.every(matches) : indices.some(matches))) continue;
      isMet[line] = 1;
      isUsed = true;
    }
    if (isUsed) continue;
    const { heading, sample } = columns[indices[0]];
    warnings.stress(
      'rows',
      `\`${parameter}\` matches no row: the column ${quote(heading)} has no ${quote(value)}, but ${quoteAll([...sample.keys()], 8) || 'nothing'}.`,
    );
  }
  return isMet;
}
