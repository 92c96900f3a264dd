import type { Indexed } from '../support/indexed.js';
import { SYMBOLS, UNION, type Expression, type Operator } from './expression.js';

const BARE_WORD = /^[\w.-]+$/;

function printId(id: string): string {
  if (BARE_WORD.test(id)) return id;
  return JSON.stringify(id).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The expression in ASCII, naming every vertex, with no parentheses inside a chain of one operator. Linear. */
export function printExpression(expression: Expression, ids: Indexed<string | number>): string {
  const pieces: string[] = [];
  const pending: (number | string)[] = [];

  const schedule = (operands: number[], operator: Operator): void => {
    const separator = ` ${SYMBOLS[expression.graphClass][operator]![0]} `;
    for (let index = operands.length - 1; index >= 0; index--) {
      if (operands[index] < expression.vertexCount || operands.length === 1) pending.push(operands[index]);
      else pending.push(')', operands[index], '(');
      if (index > 0) pending.push(separator);
    }
  };

  schedule(expression.operands(expression.roots(), UNION), UNION);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') pieces.push(next);
    else if (next < expression.vertexCount) pieces.push(printId(String(ids.at(next))));
    else schedule(expression.operands([next], expression.operator[next]), expression.operator[next] as Operator);
  }
  return pieces.join('');
}
