import type { Expression } from '../expression/expression.js';

export const CLASS_NAMES = {
  directedTree: 'a directed tree',
  directedCograph: 'a directed co-graph',
  mspDigraph: 'an msp-digraph',
};

export type GraphClass = keyof typeof CLASS_NAMES;

/** Why a graph is not in a class. */
export interface Refusal {
  readonly witness: number[];
  /** Puts the reason into words, given the names of the witness's vertices. */
  readonly explain: (names: string[]) => string;
}

/** What a recognizer makes of all components of a graph at once. */
export interface Decomposition {
  readonly expression: Expression;
  /** For each component, the root of its tree in `expression`, or −1 if it is not in the class. */
  readonly roots: Int32Array;
}

const LONGEST_WITNESS = 20;

/** A refusal that shows a cycle, or the start of a long one. */
export function cycleRefusal(cycle: number[], what: string): Refusal {
  const rest = cycle.length - LONGEST_WITNESS;
  return {
    witness: cycle.slice(0, LONGEST_WITNESS),
    explain: (names) => `${names.join(', ')}${rest > 0 ? ` and ${rest} more items` : ''} form ${what}.`,
  };
}
