import { bytes } from '../support/arrays.js';
import { invalid, quote, tooMany, type KnapgraphError } from '../support/errors.js';
import { Expression, SYMBOLS, type ExpressionClass, type Operator } from './expression.js';

const WORD = /[\p{L}\p{M}\p{N}_.-]{1,4096}/uy;
const SPACE = /\s/;

const OPERATORS = new Map<string, { graphClass: ExpressionClass; operator: Operator }>();
for (const graphClass of ['directedCograph', 'mspDigraph'] as const) {
  for (const [operator, symbols] of Object.entries(SYMBOLS[graphClass])) {
    for (const symbol of symbols) OPERATORS.set(symbol, { graphClass, operator: Number(operator) as Operator });
  }
}

/** The chain being read inside one pair of parentheses. */
interface Level {
  readonly openedAt: number;
  node: number;
  symbol?: string;
}

function fault(position: number, detail: string): KnapgraphError {
  return invalid('/graph/expression', `Position ${position + 1} of the expression: ${detail}`);
}

function tooDeep(maxDepth: number): KnapgraphError {
  return tooMany('nested parentheses', maxDepth, 'KNAPGRAPH_MAX_ITEMS');
}

/** Refuses an expression that nests too deeply while it is still JSON, before it is copied. It stops at the first escape. */
export function checkNesting(json: string, maxDepth: number): void {
  const [plain] = json.split('\\', 1);
  for (let at = plain.indexOf('('), depth = 0; at >= 0 && at < plain.length; at++) {
    if (plain[at] === '(' && ++depth > maxDepth) throw tooDeep(maxDepth);
    if (plain[at] === ')') depth--;
  }
}

/** The id that starts at `start`, and where it ends. */
function readId(text: string, start: number): [id: string, end: number] {
  let end = start;
  if (text[start] !== '"') {
    for (WORD.lastIndex = start; WORD.test(text);) end = WORD.lastIndex;
    if (end > start) return [text.slice(start, end), end];
    throw fault(start, `expected an id or "(", but found ${quote(text[start])}. Put an unusual id in double quotes.`);
  }
  for (end++; end < text.length && text[end] !== '"'; end++) if (text[end] === '\\') end++;
  try {
    return [JSON.parse(text.slice(start, end + 1)) as string, end + 1];
  } catch {
    throw fault(start, 'this quoted id is not a JSON string. Close its quotes and check its backslashes.');
  }
}

/**
 * Reads a di-co-expression or an msp-expression, left to right, with a stack of the open parentheses.
 * `vertexOf` gives −1 for an unknown id. Vertices that the text leaves out stay isolated. Linear.
 */
export function parseExpression(
  text: string,
  vertexCount: number,
  vertexOf: (id: string) => number,
  maxDepth: number,
): Expression {
  const expression = new Expression(vertexCount, 'directedCograph');
  const isUsed = bytes(vertexCount);
  const outer: Level[] = [];
  let level: Level = { openedAt: -1, node: -1 };
  let firstSymbol: string | undefined;
  let expectsOperand = true;

  const addOperand = (node: number): void => {
    level.node = level.symbol ? expression.combine(OPERATORS.get(level.symbol)!.operator, level.node, node) : node;
    expectsOperand = false;
  };

  const addVertex = (position: number): number => {
    const [id, end] = readId(text, position);
    const vertex = vertexOf(id);
    if (vertex < 0) throw fault(position, `no item has the id ${quote(id)}. Add the item, or correct the id.`);
    if (isUsed[vertex]) throw fault(position, `${quote(id)} appears a second time. Name each item at most once.`);
    isUsed[vertex] = 1;
    addOperand(vertex);
    return end;
  };

  const addOperator = (position: number): void => {
    const symbol = text[position];
    const found = OPERATORS.get(symbol);
    if (!found) throw fault(position, `expected an operator (+ > * or | ;), but found ${quote(symbol)}.`);
    firstSymbol ??= symbol;
    level.symbol ??= symbol;
    expression.graphClass = OPERATORS.get(firstSymbol)!.graphClass;
    if (found.graphClass !== expression.graphClass) {
      throw fault(position, `"${symbol}" and "${firstSymbol}" belong to different classes. Use + > * or else | ;.`);
    }
    if (found.operator !== OPERATORS.get(level.symbol)!.operator) {
      throw fault(
        position,
        `"${symbol}" follows "${level.symbol}" on one level. Add parentheses to say which is first.`,
      );
    }
    expectsOperand = true;
  };

  for (let position = 0; position < text.length; position++) {
    const character = text[position];
    if (character === ' ' || SPACE.test(character)) continue;
    if (expectsOperand && character === '(') {
      if (outer.push(level) > maxDepth) throw tooDeep(maxDepth);
      level = { openedAt: position, node: -1 };
    } else if (expectsOperand) position = addVertex(position) - 1;
    else if (character !== ')') addOperator(position);
    else if (outer.length === 0) throw fault(position, 'this ")" closes nothing. Remove it, or add its "(".');
    else {
      const { node } = level;
      level = outer.pop()!;
      addOperand(node);
    }
  }
  if (expectsOperand) throw fault(text.length, 'the text ends where an id should follow. Add the id.');
  if (outer.length > 0) throw fault(level.openedAt, 'this "(" is never closed. Add its ")".');
  return expression;
}
