// What a technique is, and all that it gets. Plain models, plans over periods and networks have the same context.
import type { Kind, Model } from '../model/model.js';
import type { View } from '../model/view.js';
import type { Meter } from '../support/meter.js';
import type { Incumbent } from './incumbent.js';
import type { Dual } from './lagrangian/prices/dual.js';
import type { Residual } from './lagrangian/residual.js';
import type { Tuning } from './tuning.js';

/** What every part of a search is handed: where its results go, what it may spend, and the numbers that steer it. */
export interface Tools {
  readonly incumbent: Incumbent;
  readonly meter: Meter;
  readonly tuning: Tuning;
}

/** The same for a computation that gives its result to its caller. */
export type Means = Pick<Tools, 'meter' | 'tuning'>;

/** What solving a view has given, in the terms of the original. */
export interface Result {
  /** The best that it found, if any. */
  readonly ways: number[] | undefined;
  /** On what the view earns, or −∞ if it has no selection. */
  readonly bound: number;
  /** Whether more work would change nothing. */
  readonly isSettled: boolean;
}

export interface Context extends Tools {
  /** It has every selection that reaches the incumbent's target. */
  readonly model: Model;
  /** Of a plain model: what is left of it once all that no better selection can change is fixed. */
  readonly residual: Residual;
  /** The relaxation of that, from before the fixing. It is computed when it is first asked for. */
  readonly dual: Dual;
  /** The work that this turn may spend. That doubles from one round to the next, whatever the time limit. */
  readonly allowance: number;
  /** Replaces the model by one with the same ways that has all its better selections. */
  narrow(model: Model): void;
  /** The same for the residual problem. Undefined says that there are none. */
  restrictTo(rest: Residual | undefined): void;
  /** Searches a view with this much work, for a profit of at least `target`, and offers what it finds. */
  solve(view: View, work: number, target?: number): Promise<Result>;
  /** Gives the function that searches a view for one more round, with this unit of work, and says whether it wants another. */
  open(view: View): (unit: number) => Promise<boolean>;
  /** Searches the residual problem to the end, with only these limits. `onRefusal` is called where a selection breaks another. */
  searchWith(limits: Model['limits'], onRefusal: () => void): Promise<void>;
  /** What several techniques share. The first to ask has it made. */
  shared<Value>(make: (context: Context) => Value): Value;
}

/** Takes one turn, and says whether it wants another. */
export type Player = (context: Context) => boolean | Promise<boolean>;

/** A way to make the problem smaller, to bound it, or to find selections. The search knows nothing else of it. */
export interface Technique {
  /** It is counted, and can be switched off, by this. */
  readonly name: string;
  /** The kind of model that it works on, if not on all. One for plain models also gets the plain views of the others. */
  readonly kind?: Kind;
  /** Whether it can do anything for the problem as it now stands. It is asked before each turn. */
  readonly appliesTo?: (context: Context) => boolean;
  /** Gives its player for one search, who may remember things from one turn to the next. */
  readonly begin: () => Player;
}

/** A technique that has done all it can after one turn. */
export function once(take: (context: Context) => void): () => Player {
  return () => (context) => (take(context), false);
}
