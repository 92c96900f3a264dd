// From a formula's text to its tree. jsep parses it, with a spreadsheet's operators in place of JavaScript's.
import jsep from 'jsep';
import { suggest } from '../../../instance/suggest.js';
import { quote } from '../../../support/errors.js';
import { FUNCTIONS, OPERATORS, type Definition } from './functions.js';

export const LONGEST_FORMULA = 2000;
const MOST_NESTED = 64;
/** The depth of the tree, in which each operator of a long sum holds all those before it. */
const DEEPEST = 256;

/** A heading in brackets, which may hold brackets of its own: `[Cost [EUR]]`. */
export const HEADING = String.raw`\[((?:[^[\]]|\[[^[\]]*\])+)\]`;
const TEXT = String.raw`["“”„]((?:[^"“”]|"")*)["“”]`;
const TOKEN = new RegExp(`${HEADING}|${TEXT}`, 'y');
const PRECEDENCE = [['=', '<>', '<', '<=', '>', '>='], ['&'], ['+', '-'], ['*', '/'], ['^']];

export type Formula =
  | { readonly kind: 'constant'; readonly value: number | string | boolean }
  | { readonly kind: 'cell'; readonly heading: string }
  | { readonly kind: 'row' }
  | { readonly kind: 'call'; readonly definition: Definition; readonly operands: Formula[] };

/** Says what is wrong with a formula, and how to mend it. */
export class FormulaError extends Error {}

jsep.removeAllBinaryOps();
jsep.removeAllUnaryOps();
jsep.removeAllLiterals();
PRECEDENCE.forEach((operators, level) => operators.forEach((operator) => jsep.addBinaryOp(operator, level + 1)));
for (const sign of '+-') jsep.addUnaryOp(sign);
jsep.hooks.add('gobble-token', function (found) {
  TOKEN.lastIndex = this.index;
  const [token, heading, text] = TOKEN.exec(this.expr) ?? [];
  if (token === undefined && /["[']/.test(this.char)) this.throwError(`Unexpected or unclosed ${this.char}`);
  this.index += token?.length ?? 0;
  if (heading !== undefined) found.node = { type: 'Heading', name: heading.trim() };
  else if (text !== undefined) found.node = { type: 'Literal', value: text.replaceAll('""', '"') };
  else if (/[\d.]/.test(this.char)) found.node = this.gobbleNumericLiteral();
});
jsep.hooks.add('after-token', function (found) {
  for (this.gobbleSpaces(); found.node && this.char === '%'; this.index++)
    found.node = { type: 'UnaryExpression', operator: '%', argument: found.node };
});
// Left to itself, jsep would pass over a missing operator, and over a spare comma outside a call.
jsep.hooks.add('after-expression', function (found) {
  if (found.node && !/^[,)]?$/.test(this.char)) this.throwError(`Unexpected ${this.char}`);
});

/** Nothing in the tree is ever run as code. It throws a `FormulaError`. Linear. */
export function parseFormula(text: string): Formula {
  if (text.length > LONGEST_FORMULA)
    throw new FormulaError(`It is past the limit of ${LONGEST_FORMULA} characters. Split it over several columns.`);
  const source = text.replace(/^\s*=/, '').replaceAll('\u00a0', ' ');
  const skeleton = masked(source);
  checkBrackets(skeleton);
  try {
    return treeOf(jsep(source), 0);
  } catch (error) {
    if (error instanceof FormulaError) throw error;
    const hint = /[\w)]\s+[\w(]/.test(skeleton)
      ? 'If an operator is missing: in a URL, + is written %2B and & is %26.'
      : EXAMPLE;
    throw new FormulaError(`${(error as Error).message.replace(/\d+$/, (place) => `${Number(place) + 1}`)}. ${hint}`);
  }
}

/** The text with a `_` for each character of its headings and its quoted texts. */
export function masked(text: string): string {
  return text.replace(new RegExp(TOKEN, 'g'), ({ length }) => '_'.repeat(length));
}

const EXAMPLE = 'Write it like IF([Team]="Web",[Value]*1.5,[Value]).';

function checkBrackets(skeleton: string): void {
  let depth = 0;
  for (const sign of skeleton) {
    depth += Number(sign === '(') - Number(sign === ')');
    if (depth > MOST_NESTED)
      throw new FormulaError(
        `Its brackets are nested past the limit of ${MOST_NESTED}. Split it over several columns.`,
      );
  }
  if (/;|(?:^|\()\s*,|,\s*(?:$|\))/.test(skeleton))
    throw new FormulaError(`It has a semicolon or a spare comma. ${EXAMPLE}`);
}

function treeOf(expression: jsep.Expression, depth: number): Formula {
  if (depth > DEEPEST)
    throw new FormulaError(`It chains more operators than the limit of ${DEEPEST}. Use SUM, or several columns.`);
  if (expression.type === 'Heading') return { kind: 'cell', heading: expression.name as string };
  const node = expression as jsep.CoreExpression;
  const call = (definition: Definition, ...operands: jsep.Expression[]): Formula => ({
    kind: 'call',
    definition,
    operands: operands.map((operand) => treeOf(operand, depth + 1)),
  });
  switch (node.type) {
    case 'Literal':
      if (node.value === Infinity)
        throw new FormulaError(`${quote(node.raw)} is too large for a number. Use a larger unit.`);
      return { kind: 'constant', value: node.value as number | string };
    case 'Identifier':
      if (/^(?:true|false)$/i.test(node.name)) return { kind: 'constant', value: /^t/i.test(node.name) };
      throw new FormulaError(`${quote(node.name)} stands alone. Put a heading in [brackets], and text in "quotes".`);
    case 'UnaryExpression':
      return call(OPERATORS[`unary ${node.operator}`], node.argument);
    case 'BinaryExpression':
      return call(OPERATORS[node.operator], node.left, node.right);
    case 'CallExpression': {
      if (node.callee.type !== 'Identifier') break;
      const name = (node.callee as jsep.Identifier).name.toUpperCase();
      return name === 'ROW' && node.arguments.length === 0
        ? { kind: 'row' }
        : call(functionCalled(name, node.arguments.length), ...node.arguments);
    }
  }
  throw new FormulaError(`It is not one formula. ${EXAMPLE}`);
}

function functionCalled(name: string, operandCount: number): Definition {
  if (!Object.hasOwn(FUNCTIONS, name))
    throw new FormulaError(`${quote(name)} is no function. ${suggest(name, Object.keys(FUNCTIONS))}`);
  const { usage, least, most } = FUNCTIONS[name];
  if (operandCount < least || operandCount > most)
    throw new FormulaError(`${name} has the wrong number of arguments. Write ${name}(${usage}).`);
  return FUNCTIONS[name];
}

/** The headings that a formula refers to, each with whether it is computed with there. */
export function cellsIn(formula: Formula, isNumber = false): { heading: string; isNumber: boolean }[] {
  if (formula.kind === 'cell') return [{ heading: formula.heading, isNumber }];
  if (formula.kind !== 'call') return [];
  const { definition, operands } = formula;
  return operands.flatMap((operand, place) => cellsIn(operand, definition.wantsNumber(place, operands, isNumber)));
}

/** The texts that a formula asks cells to equal, or to differ from, each with the heading. */
export function wordsSoughtIn(formula: Formula): { heading: string; word: string }[] {
  if (formula.kind !== 'call') return [];
  const { definition, operands } = formula;
  const cell = operands.find((operand) => operand.kind === 'cell');
  const word = operands.find((operand) => operand.kind === 'constant')?.value;
  const isEquality = definition === OPERATORS['='] || definition === OPERATORS['<>'];
  return isEquality && cell && typeof word === 'string'
    ? [{ heading: cell.heading, word }]
    : operands.flatMap(wordsSoughtIn);
}
