import { digraphOf, type Digraph } from '../graph/digraph.js';
import { integers, sequence } from '../support/arrays.js';
import { SERIES, UNION, type Expression } from './expression.js';

/** For each node, a linked list of the vertices through which it meets the outside. */
class Terminals {
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly next: Int32Array;

  constructor({ nodeCount, vertexCount }: Expression) {
    this.first = sequence(nodeCount);
    this.last = sequence(nodeCount);
    this.next = integers(vertexCount).fill(-1);
  }

  /** Gives `node` the list of `front`, followed by that of `back` if that is another node. */
  inherit(node: number, front: number, back: number): void {
    if (front !== back) this.next[this.last[front]] = this.first[back];
    this.first[node] = this.first[front];
    this.last[node] = this.last[back];
  }

  *of(node: number): Generator<number> {
    for (let vertex = this.first[node]; vertex >= 0; vertex = this.next[vertex]) yield vertex;
  }
}

/** The arcs that an expression defines, cut short once there are more than `maxArcs`. O(n + arcs listed). */
export function expand(expression: Expression, maxArcs: number): { graph: Digraph; isComplete: boolean } {
  const { vertexCount, nodeCount, operator, left, right } = expression;
  const entrances = new Terminals(expression);
  const exits = new Terminals(expression);
  const tails: number[] = [];
  const heads: number[] = [];

  const link = (node: number): void => {
    for (const tail of exits.of(left[node])) {
      for (const head of entrances.of(right[node])) {
        if (tails.length > maxArcs) return;
        tails.push(tail);
        heads.push(head);
        if (!expression.isMutual(node)) continue;
        tails.push(head);
        heads.push(tail);
      }
    }
  };

  for (let node = vertexCount; node < nodeCount && tails.length <= maxArcs; node++) {
    if (operator[node] !== UNION) link(node);
    const isSeries = operator[node] === SERIES;
    entrances.inherit(node, left[node], isSeries ? left[node] : right[node]);
    exits.inherit(node, isSeries ? right[node] : left[node], right[node]);
  }
  return { graph: digraphOf(vertexCount, tails, heads), isComplete: tails.length <= maxArcs };
}
