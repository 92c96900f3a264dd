import type { Incumbent } from './incumbent.js';
import type { Meter } from '../support/meter.js';
import type { Dual } from './lagrangian/prices/dual.js';
import type { Residual } from './lagrangian/residual.js';

/** What a technique gets for one turn. It offers its selections and its bounds to the incumbent. */
export interface Turn {
  /** What is left of the problem once all that no better selection can change is fixed. */
  readonly residual: Residual;
  /** The relaxation of the problem, from before that fixing. It is computed when it is first asked for. */
  readonly dual: Dual;
  readonly incumbent: Incumbent;
  readonly meter: Meter;
  /** The work that it may spend. That doubles from one round to the next, whatever the time limit. */
  readonly allowance: number;
  /** Finds the best selection of a part of the problem, if its profit is at least `floor`. */
  solvePart(part: Residual, floor?: number): void;
  /** Replaces the problem by one that has all its better selections, if there are any. */
  restrictTo(rest: Residual | undefined): void;
}

/** Takes one turn, and says whether it wants another. */
export type Player<State = Turn> = (turn: State) => boolean | Promise<boolean>;

/** A way to make the problem smaller, to bound it, or to find selections. The search knows nothing else of it. */
export interface Technique<State = Turn> {
  /** It is counted, and can be switched off, by this. */
  readonly name: string;
  /** Whether it can do anything for the problem as it now stands. It is asked before each turn. */
  readonly appliesTo?: (turn: State) => boolean;
  /** Gives its player for one search, who may remember things from one turn to the next. */
  readonly begin: () => Player<State>;
}

/** A technique that has done all it can after one turn. */
export function once<State>(take: (turn: State) => void): () => Player<State> {
  return () => (turn) => (take(turn), false);
}
