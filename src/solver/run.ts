import type { Progress } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { Meter } from '../support/meter.js';
import type { Roster } from '../support/roster.js';

/** The circumstances of one call. */
export interface Run {
  /** When the time budget began, by `now()`. */
  readonly startedAt: number;
  readonly memoryBytes: number;
  readonly isCancelled?: () => boolean;
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the call at this time, even if its time limit is later. */
  readonly stopAt?: number;
  /** The names of techniques that must not run. Tests and the benchmark use this. */
  readonly without?: readonly string[];
}

/** Kept back from the time limit for checking and writing the answer. */
const CLOSING_MILLISECONDS_PER_ITEM = 3e-4;
const CLOSING_MILLISECONDS_PER_ARC = 5e-5;

/** The meter ends after this `share` of the time limit. */
export function meterFor({ timeLimitMs, ids, graph, rules }: Instance, run: Run, roster: Roster, share = 1): Meter {
  const arcCount = graph.kind === 'digraph' ? graph.successors.entries.length : 0;
  const closing =
    CLOSING_MILLISECONDS_PER_ITEM * ids.length + CLOSING_MILLISECONDS_PER_ARC * (arcCount + 4 * rules.length);
  return new Meter(run.startedAt + share * timeLimitMs - closing, run.memoryBytes, run.isCancelled, run.stopAt, roster);
}
