import type { Tools } from '../context.js';
import type { Guide } from './core.js';
import type { Incumbent } from '../incumbent.js';
import type { Subproblem } from './subproblem.js';

/** An open subproblem, and how hard it has been tried. */
export interface Task {
  subproblem: Subproblem;
  bound: number;
  /** The relaxation of `subproblem`, while that is unchanged. */
  guide?: Guide;
  round: number;
  /** The number of choices in its next core. */
  width: number;
  /** The work that a technique may spend on it in one turn. */
  allowance: number;
  /** The work that its rounds have taken. */
  spent: number;
  readonly depth: number;
  isSplit?: boolean;
  /** `full` once a core has outgrown the memory, and `stuck` once rounding gets no further either. */
  room?: 'full' | 'stuck';
  /** Whether the cardinality bound has halved its gap. */
  isCardinalityTight?: boolean;
  /** What its last group relaxation took. */
  groupWork?: number;
}

export interface SearchOptions {
  /** False if the subproblem is only a part of what the incumbent bounds. */
  readonly isWhole?: boolean;
  /** False in the search that the cardinality bound itself starts. */
  readonly usesCardinality?: boolean;
  /** The search gives up once a round leaves the gap wider than this. */
  readonly widestGap?: number;
}

/** The search, as a technique sees it. */
export interface Searcher extends Tools {
  readonly options: Required<SearchOptions>;
  /** Records a bound on the task. False if that ends it. */
  lower(task: Task, bound: number): boolean;
  /** Replaces the task by the parts that `divide` gives, if there is memory for them. */
  split(task: Task, divide: () => Subproblem[]): void;
  /** Runs a search of its own. False if that gave up. */
  search(subproblem: Subproblem, incumbent: Incumbent, options: SearchOptions): boolean;
}

/** One turn at a task. */
export type Step = (task: Task, searcher: Searcher) => void;
