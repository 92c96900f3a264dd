import type { Progress } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { suggest } from '../instance/suggest.js';
import { optionalNames, type Strategy } from '../search/index.js';
import { now } from '../support/clock.js';
import { quote } from '../support/errors.js';
import { Meter } from '../support/meter.js';
import { Roster } from '../support/roster.js';
import { Stretch } from '../support/stretch.js';

/** The circumstances of one call. */
export interface Run {
  /** When the time budget began, by `now()`. */
  readonly startedAt: number;
  readonly memoryBytes: number;
  readonly isCancelled?: () => boolean;
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the call at this time, even if its time limit is later. */
  readonly stopAt?: number;
  /** For tests and the benchmark: another strategy, the techniques that must not run, and who gets the counters of those that do. */
  readonly strategy?: Strategy;
  readonly without?: readonly string[];
  readonly onCounters?: (counters: Roster['counters']) => void;
}

/** Kept back from the time limit for checking and writing the answer. */
const CLOSING_MILLISECONDS_PER_ITEM = 3e-4;
const CLOSING_MILLISECONDS_PER_ARC = 5e-5;

/** The meter ends after this `share` of the time limit. */
export function meterFor(instance: Instance, run: Run, share = 1): Meter {
  return stretchFor(instance, run, share).meter();
}

/** It ends after this `share` of the time limit. Its first meter counts on the `roster`, if there is one. */
export function stretchFor(
  { timeLimitMs, ids, graph, rules }: Instance,
  run: Run,
  share = 1,
  roster?: Roster,
): Stretch {
  const { startedAt, memoryBytes, isCancelled, stopAt = Infinity } = run;
  const arcCount = graph.kind === 'digraph' ? graph.successors.entries.length : 0;
  const closing =
    CLOSING_MILLISECONDS_PER_ITEM * ids.length + CLOSING_MILLISECONDS_PER_ARC * (arcCount + 4 * rules.length);
  const meterUntil = (end: number): Meter => {
    const meter = new Meter(end, memoryBytes, isCancelled, stopAt, roster ?? rosterFor(run));
    roster = undefined;
    return meter;
  };
  return new Stretch(
    startedAt + share * timeLimitMs - closing,
    meterUntil,
    () => now() >= stopAt || isCancelled?.() === true,
  );
}

export function rosterFor(run: Run, isCounting = false): Roster {
  return new Roster(namesOff(run), isCounting);
}

/** Throws if a technique that is to be off is none, or is one that no solve can do without. */
function namesOff({ without = [], strategy }: Run): Set<string> {
  const unknown = without.find((name) => !optionalNames(strategy).includes(name));
  if (unknown === undefined) return new Set(without);
  throw new Error(`${quote(unknown)} cannot be switched off. ${suggest(unknown, optionalNames(strategy))}`);
}
