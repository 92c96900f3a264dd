// What each operator and each function computes. They follow a spreadsheet's, except that only `=` and `<>` take an empty cell for 0.
import { movePoint, tidy } from '../../../support/decimal.js';
import { quote } from '../../../support/errors.js';
import { folded } from '../../../support/words.js';
import { isBlank } from '../values/numbers.js';
import type { Formula } from './parse.js';
import { areEqual, compare, EMPTY, Failure, numberOf, textOf, truthOf, type Value } from './values.js';

const LONGEST_TEXT = 32_767;
const MOST_PLACES = 300;

const DIVISION_BY_ZERO = new Failure('The formula divides by zero. Correct the cell, or test for 0 with IF.');
const NO_NUMBER = new Failure('The formula gives no finite number. Correct the cell, or test for it with IF.');
const TOO_LONG = new Failure(
  `The formula gives a text past the limit of ${LONGEST_TEXT} characters. Join fewer cells.`,
);

/** A formula that is ready to give its value on any line. */
export type Term = (line: number) => Value;
type Known = Exclude<Value, Failure>;

export interface Definition {
  bind(operands: Term[]): Term;
  /** Whether the operand at `place` is computed with, given whether the result is. Such cells show the table's notation. */
  wantsNumber(place: number, operands: Formula[], isResultNumber: boolean): boolean;
}

/** Computes with all its operands. A failure among them is the result, and otherwise an empty one is. */
function arithmetic(compute: (numbers: number[]) => number | Failure): Definition {
  return {
    wantsNumber: () => true,
    bind(operands) {
      const numbers = operands.map(() => 0);
      return (line) => {
        let isEmpty = false;
        for (let place = 0; place < operands.length; place++) {
          const number = numberOf(operands[place](line));
          if (number instanceof Failure) return number;
          if (number === EMPTY) isEmpty = true;
          else numbers[place] = number;
        }
        const result = isEmpty ? EMPTY : compute(numbers);
        return typeof result !== 'number' ? result : Number.isFinite(result) ? tidy(result) + 0 : NO_NUMBER;
      };
    },
  };
}

/** Takes all its operands as they are. A failure among them is the result. */
function strict(compute: (values: Known[]) => Value, wantsNumber: Definition['wantsNumber'] = () => false): Definition {
  return {
    wantsNumber,
    bind: (operands) => (line) => {
      const values = operands.map((operand) => operand(line));
      return values.find((value) => value instanceof Failure) ?? compute(values as Known[]);
    },
  };
}

function isNumeric(formula: Formula): boolean {
  return formula.kind === 'constant' && typeof formula.value === 'number';
}

function equality(wanted: boolean): Definition {
  return strict(
    ([first, second]) => areEqual(first, second) === wanted,
    (_, operands) => operands.some(isNumeric),
  );
}

function ordering(holds: (difference: number) => boolean): Definition {
  return strict(
    ([first, second]) => {
      const difference = compare(first, second);
      return typeof difference === 'number' ? holds(difference) : difference;
    },
    (_, operands) => !operands.some((operand) => operand.kind === 'constant' && typeof operand.value === 'string'),
  );
}

/** `decisive` is the truth of one operand that settles the result. Failing that, an empty operand leaves it empty. */
function junction(decisive: boolean): Definition {
  return strict((values) => {
    const truths = values.map(truthOf);
    return (
      truths.find((truth) => truth instanceof Failure) ??
      (truths.includes(decisive) ? decisive : truths.includes(EMPTY) ? EMPTY : !decisive)
    );
  });
}

function add(first: number, second: number): number {
  return tidy(first + second, Math.max(Math.abs(first), Math.abs(second)));
}

/** A half goes away from zero. */
function round([number, digits = 0]: number[]): number {
  const places = Math.max(-MOST_PLACES, Math.min(MOST_PLACES, Math.trunc(digits)));
  const moved = movePoint(Math.abs(number), places);
  return Number.isFinite(moved) ? Math.sign(number) * movePoint(Math.round(moved), -places) : number;
}

function presentValue([rate, ...flows]: number[]): number | Failure {
  return rate === -1
    ? DIVISION_BY_ZERO
    : flows.map((flow, period) => tidy(flow / tidy((1 + rate) ** (period + 1)))).reduce(add);
}

const IF: Definition = {
  wantsNumber: (place, _, isResultNumber) => place > 0 && isResultNumber,
  bind:
    ([condition, then, otherwise = (): Value => false]) =>
    (line) => {
      const truth = truthOf(condition(line));
      return typeof truth === 'boolean' ? (truth ? then : otherwise)(line) : truth;
    },
};

const SWITCH: Definition = {
  wantsNumber: (place, { length }, isResultNumber) =>
    place > 0 && (place % 2 === 0 || place === length - 1) && isResultNumber,
  bind:
    ([subject, ...cases]) =>
    (line) => {
      const word = subject(line);
      if (word instanceof Failure) return word;
      for (let place = 0; place + 1 < cases.length; place += 2) {
        const listed = cases[place](line);
        if (listed instanceof Failure) return listed;
        if (areEqual(word, listed)) return cases[place + 1](line);
      }
      if (cases.length % 2 === 1) return cases[cases.length - 1](line);
      return (
        textOf(word) &&
        new Failure(`\`SWITCH\` does not list ${quote(textOf(word))}. Add it there, or give the formula a default.`)
      );
    },
};

export const OPERATORS: Record<string, Definition> = {
  'unary +': arithmetic(([number]) => number),
  'unary -': arithmetic(([number]) => -number),
  'unary %': arithmetic(([number]) => number / 100),
  '+': arithmetic(([first, second]) => add(first, second)),
  '-': arithmetic(([first, second]) => add(first, -second)),
  '*': arithmetic(([first, second]) => first * second),
  '/': arithmetic(([first, second]) => (second === 0 ? DIVISION_BY_ZERO : first / second)),
  '^': arithmetic(([base, power]) => (base === 0 && power < 0 ? DIVISION_BY_ZERO : base ** power)),
  '&': strict(([first, second]) => {
    const text = textOf(first) + textOf(second);
    return text.length > LONGEST_TEXT ? TOO_LONG : text;
  }),
  '=': equality(true),
  '<>': equality(false),
  '<': ordering((difference) => difference < 0),
  '<=': ordering((difference) => difference <= 0),
  '>': ordering((difference) => difference > 0),
  '>=': ordering((difference) => difference >= 0),
};

interface Callable extends Definition {
  /** Its arguments in words, and how many it takes. */
  readonly usage: string;
  readonly least: number;
  readonly most: number;
}

const callable = (usage: string, least: number, most: number, definition: Definition): Callable => ({
  ...definition,
  usage,
  least,
  most,
});

export const FUNCTIONS: Record<string, Callable> = {
  IF: callable('condition, then, otherwise', 2, 3, IF),
  SWITCH: callable('cell, word, result, …, default', 3, Infinity, SWITCH),
  AND: callable('condition, …', 1, Infinity, junction(false)),
  OR: callable('condition, …', 1, Infinity, junction(true)),
  NOT: callable(
    'condition',
    1,
    1,
    strict(([value]) => {
      const truth = truthOf(value);
      return typeof truth === 'boolean' ? !truth : truth;
    }),
  ),
  SUM: callable(
    'number, …',
    1,
    Infinity,
    arithmetic((numbers) => numbers.reduce(add)),
  ),
  MIN: callable(
    'number, …',
    1,
    Infinity,
    arithmetic((numbers) => Math.min(...numbers)),
  ),
  MAX: callable(
    'number, …',
    1,
    Infinity,
    arithmetic((numbers) => Math.max(...numbers)),
  ),
  ABS: callable(
    'number',
    1,
    1,
    arithmetic(([number]) => Math.abs(number)),
  ),
  ROUND: callable('number, digits', 1, 2, arithmetic(round)),
  NPV: callable('rate, flow after one period, …', 2, Infinity, arithmetic(presentValue)),
  // "No" stands for no number, but it is an answer.
  ISBLANK: callable(
    'cell',
    1,
    1,
    strict(([value]) => isBlank(textOf(value)) && folded(textOf(value)) !== 'no'),
  ),
  CONTAINS: callable(
    'text, part',
    2,
    2,
    strict(([text, part]) => folded(textOf(text)).includes(folded(textOf(part)))),
  ),
};
