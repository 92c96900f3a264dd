import { bytes, integers } from '../support/arrays.js';

/** No arcs: ⊕ of co-graphs, ∪ of msp-digraphs. */
export const UNION = 0;
/** ⊘: every left vertex needs every right vertex. */
export const ORDER = 1;
/** ⊗: every left vertex and every right vertex need each other. */
export const JOIN = 2;
/** ×: every sink on the left needs every source on the right. */
export const SERIES = 3;

export type Operator = typeof UNION | typeof ORDER | typeof JOIN | typeof SERIES;
export type ExpressionClass = 'directedCograph' | 'mspDigraph';

/** The operators as they are written, first in ASCII and then as in the paper. */
export const SYMBOLS: Record<ExpressionClass, Partial<Record<Operator, string>>> = {
  directedCograph: { [UNION]: '+⊕', [ORDER]: '>⊘', [JOIN]: '*⊗' },
  mspDigraph: { [UNION]: '|∪', [SERIES]: ';×' },
};

/**
 * A forest of binary decomposition trees. Nodes below `vertexCount` are the vertices, and every other node comes after
 * its operands. The graph is the disjoint union of what the roots define.
 */
export class Expression {
  readonly kind = 'expression';
  /** Whether each arc of a `SERIES` also runs backwards. */
  isUndirected = false;
  nodeCount: number;
  readonly operator: Uint8Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
  private readonly isOperand: Uint8Array;

  constructor(
    readonly vertexCount: number,
    public graphClass: ExpressionClass,
  ) {
    this.nodeCount = vertexCount;
    this.operator = bytes(2 * vertexCount);
    this.left = integers(2 * vertexCount);
    this.right = integers(2 * vertexCount);
    this.isOperand = bytes(2 * vertexCount);
  }

  /** Both operands must be roots. */
  combine(operator: Operator, left: number, right: number): number {
    const node = this.nodeCount++;
    this.operator[node] = operator;
    this.left[node] = left;
    this.right[node] = right;
    this.isOperand[left] = this.isOperand[right] = 1;
    return node;
  }

  roots(): number[] {
    const roots: number[] = [];
    for (let node = 0; node < this.nodeCount; node++) if (!this.isOperand[node]) roots.push(node);
    return roots;
  }

  /** The operands, in order, of the longest chain of `operator` that `nodes` head. */
  operands(nodes: number[], operator: number): number[] {
    const operands: number[] = [];
    const pending = nodes.toReversed();
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node < this.vertexCount || this.operator[node] !== operator) operands.push(node);
      else pending.push(this.right[node], this.left[node]);
    }
    return operands;
  }

  /** Turns every arc round. */
  reverse(): void {
    for (let node = this.vertexCount; node < this.nodeCount; node++) {
      [this.left[node], this.right[node]] = [this.right[node], this.left[node]];
    }
  }

  /** Makes every arc run both ways. */
  forgetDirections(): void {
    for (let node = this.vertexCount; node < this.nodeCount; node++) {
      if (this.operator[node] === ORDER) this.operator[node] = JOIN;
      if (this.operator[node] === SERIES) this.isUndirected = true;
    }
  }

  /** Whether the arcs of `node` run in both directions. */
  isMutual(node: number): boolean {
    return this.operator[node] === JOIN || (this.operator[node] === SERIES && this.isUndirected);
  }
}

/** A bottom-up computation over a decomposition tree. */
export interface Fold<State> {
  vertex(vertex: number): State;
  combine(operator: Operator, left: State, right: State): State;
}

/** Evaluates `rules` on the tree below `root`, without recursion. Linear in that tree. */
export function fold<State>(expression: Expression, root: number, rules: Fold<State>): State {
  const states: State[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node < 0) {
      const right = states.pop()!;
      states.push(rules.combine(expression.operator[~node] as Operator, states.pop()!, right));
    } else if (node < expression.vertexCount) states.push(rules.vertex(node));
    else pending.push(~node, expression.right[node], expression.left[node]);
  }
  return states[0];
}
