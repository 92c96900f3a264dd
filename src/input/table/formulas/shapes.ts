// The plain shapes of a formula, which a form can show and change.
import type { Condition, StatedColumn } from '../../../generated/types.js';
import { FUNCTIONS, OPERATORS, type Definition } from './functions.js';
import type { Formula } from './parse.js';

type Shape = Pick<StatedColumn, 'words' | 'sum' | 'product' | 'rowOffset'>;

/** Empty if it has none. A single column counts as a sum. Linear, apart from the copying of short lists. */
export function shapeOf(formula: Formula): Shape {
  const sum = sumIn(formula);
  return { words: wordsIn(formula), sum, product: sum ? undefined : productIn(formula), rowOffset: offsetIn(formula) };
}

/** If the formula is just `[Team]="Web"`, or the other way round. */
export function wordAskedBy(formula: Formula): Omit<Condition, 'formula'> | undefined {
  const operands = operandsOf(formula, OPERATORS['=']);
  const cell = operands.find((operand) => operand.kind === 'cell');
  const word = operands.map(textIn).find((text) => text !== undefined);
  return cell && word !== undefined ? { column: cell.heading, word } : undefined;
}

/** None unless the formula is such a call. */
function operandsOf(formula: Formula, definition: Definition): Formula[] {
  return formula.kind === 'call' && formula.definition === definition ? formula.operands : [];
}

function textIn(formula: Formula): string | undefined {
  return formula.kind === 'constant' && typeof formula.value === 'string' ? formula.value : undefined;
}

/** NaN unless it is a number, with or without a sign. */
function numberIn(formula: Formula | undefined): number {
  if (formula?.kind === 'constant') return typeof formula.value === 'number' ? formula.value : NaN;
  return formula ? -numberIn(operandsOf(formula, OPERATORS['unary -']).at(0)) : NaN;
}

function wordsIn(formula: Formula): Shape['words'] {
  const [subject, ...cases] = operandsOf(formula, FUNCTIONS.SWITCH);
  const numbers = cases.flatMap((own, place) =>
    place % 2 === 0 ? { word: textIn(own)!, number: numberIn(cases.at(place + 1)) } : [],
  );
  const isPlain = numbers.every(({ word, number }) => word !== undefined && !Number.isNaN(number));
  return subject?.kind === 'cell' && isPlain ? { column: subject.heading, numbers } : undefined;
}

function sumIn(formula: Formula, weight = 1): Shape['sum'] {
  if (formula.kind === 'cell') return Number.isFinite(weight) ? [{ column: formula.heading, weight }] : undefined;
  if (formula.kind !== 'call') return undefined;
  const [{ definition }, [first, second]] = [formula, formula.operands];
  if (definition === OPERATORS['unary -']) return sumIn(first, -weight);
  if (definition === OPERATORS['*'])
    return sumIn(second, weight * numberIn(first)) ?? sumIn(first, weight * numberIn(second));
  const sign = signOf(definition, '+', '-');
  return sign ? joined(sumIn(first, weight), sumIn(second, sign * weight)) : undefined;
}

function productIn(formula: Formula, power = 1): Shape['product'] {
  if (formula.kind === 'cell') return [{ column: formula.heading, power }];
  if (formula.kind !== 'call') return undefined;
  const [sign, [first, second]] = [signOf(formula.definition, '*', '/'), formula.operands];
  return sign
    ? joined(numberIn(first) === 1 ? [] : productIn(first, power), productIn(second, sign * power))
    : undefined;
}

function offsetIn(formula: Formula): number | undefined {
  if (formula.kind !== 'call') return formula.kind === 'row' ? 0 : undefined;
  const [sign, [first, second]] = [signOf(formula.definition, '+', '-'), formula.operands];
  return sign && first.kind === 'row' && !Number.isNaN(numberIn(second)) ? sign * numberIn(second) : undefined;
}

/** 1 for an operator, −1 for its inverse, and 0 for any other. */
function signOf(definition: Definition, operator: string, inverse: string): number {
  return Number(definition === OPERATORS[operator]) - Number(definition === OPERATORS[inverse]);
}

/** A column that is in both has no one number. */
function joined<Part extends { column: string }>(first?: Part[], second?: Part[]): Part[] | undefined {
  const isPlain = first && second?.every(({ column }) => first.every((other) => other.column !== column));
  return isPlain ? [...first, ...second!] : undefined;
}
