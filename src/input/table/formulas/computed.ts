// The parameter `column`, such as `Score:[Reach]*[Impact]`.
import { quote } from '../../../support/errors.js';
import { badParameter, type Parameters } from '../../parameters.js';
import type { Grid } from '../cells/cells.js';
import type { Column } from '../cells/column.js';
import { OPEN, type Rows } from '../extent/rows.js';
import { LONGEST_HEADING, normalize } from '../roles/headings.js';
import type { Calculator, Resolved } from './calculator.js';
import { cellsIn, FormulaError, parseFormula, type Formula } from './parse.js';
import type { Headings } from './references.js';

export const MOST_COMPUTED = 50;

export interface Computation {
  readonly heading: string;
  /** The formula as it was typed. */
  readonly text: string;
  readonly formula: Formula;
}

export interface Computed extends Computation {
  readonly column: Column;
}

export interface Formulas {
  readonly calculator: Calculator;
  readonly computed: Computed[];
}

/** Runs a step on something that a parameter says, and tells its `FormulaError` as one about that. */
export function within<Result>(parameter: string, subject: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw error instanceof FormulaError ? badParameter(parameter, `${subject}: ${error.message}`) : error;
  }
}

export function parseComputations({ column: texts = [] }: Parameters): Computation[] {
  if (texts.length > MOST_COMPUTED)
    throw badParameter('column', `It is given more often than the limit of ${MOST_COMPUTED}. Give fewer.`);
  return texts.map((whole) => {
    const colon = whole.indexOf(':');
    const [heading, text] = [whole.slice(0, colon).trim(), whole.slice(colon + 1).trim()];
    if (colon < 0 || !normalize(heading) || heading.length > LONGEST_HEADING)
      throw badParameter(
        'column',
        `${quote(whole)} does not start with a heading and a colon. Write it like Score:[Reach]*[Impact].`,
      );
    return { heading, text, formula: within('column', `The formula for ${quote(heading)}`, () => parseFormula(text)) };
  });
}

/** Finds the columns that a formula refers to. */
export function resolve(formula: Formula, headings: Headings): Resolved {
  const cells = cellsIn(formula);
  const names = new Set(cells.map(({ heading }) => heading));
  const indicesOf = new Map([...names].map((heading) => [heading, headings.find(heading)]));
  return { formula, indicesOf, operands: cells.flatMap((cell) => (cell.isNumber ? indicesOf.get(cell.heading)! : [])) };
}

/** Each computation sees the headings before it, and then adds its own. */
export function resolveComputations(computations: Computation[], headings: Headings): Resolved[] {
  return computations.map(({ heading, formula }) => {
    const resolved = within('column', `The formula for ${quote(heading)}`, () => resolve(formula, headings));
    headings.add(heading);
    return resolved;
  });
}

/** A formula may fail on a line that cannot be chosen, such as a total or finished work, but on no other. */
export function reportFailures({ computed, cells, faults }: Grid & Formulas, { fate }: Rows): void {
  for (const { column } of computed) {
    for (const [line, detail] of column.failures)
      if (fate[line] === OPEN) faults.add(`/items/${line}`, cells.rows[line], column.heading, detail);
  }
}
