import type { Progress, SolveAnswer } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { suggest } from '../instance/suggest.js';
import { DEFAULT_STRATEGY, optionalNames, withoutHighs, type Strategy } from '../search/index.js';
import { now } from '../support/clock.js';
import { quote } from '../support/errors.js';
import { Meter, WORK_PER_MILLISECOND, type Quota } from '../support/meter.js';
import { Roster } from '../support/roster.js';
import { Stretch } from '../support/stretch.js';

/** The circumstances of one call. */
export interface Run {
  /** When the time budget began, by `now()`. */
  readonly startedAt: number;
  readonly memoryBytes: number;
  readonly isCancelled?: () => boolean;
  readonly onProgress?: (progress: Progress) => void;
  /** Gets a function that gives the best answer so far, or nothing if that is as it was the last time. */
  readonly onStart?: (latest: () => SolveAnswer | undefined) => void;
  readonly tally?: Quota['tally'];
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

/** What a search costs before it counts any work, and after its last check. */
const WORK_PER_METER = 20_000;

/** The meter ends after this `share` of the time limit. */
export function meterFor(instance: Instance, run: Run, share = 1): Meter {
  return stretchFor(instance, run, share).meter();
}

function closingOf({ ids, graph, rules }: Instance): number {
  const arcCount = graph.kind === 'digraph' ? graph.successors.entries.length : 0;
  return CLOSING_MILLISECONDS_PER_ITEM * ids.length + CLOSING_MILLISECONDS_PER_ARC * (arcCount + 4 * rules.length);
}

/** It ends after this `share` of the limit on work, or else of that on time. Its first meter counts on the `roster`, if there is one. */
export function stretchFor(instance: Instance, run: Run, share = 1, roster?: Roster): Stretch {
  const { startedAt, memoryBytes, isCancelled, stopAt = Infinity, tally } = run;
  const endOf = (own: number): number => startedAt + own * instance.timeLimitMs - closingOf(instance);
  const meterUntil = (end: number): Meter => {
    if (tally) tally.work += WORK_PER_METER;
    const meter = new Meter(
      tally ? endOf(1) : end,
      memoryBytes,
      isCancelled,
      stopAt,
      roster ?? rosterFor(run),
      tally && { tally, end },
    );
    roster = undefined;
    return meter;
  };
  const isStopped = (): boolean => now() >= Math.min(stopAt, endOf(1)) || isCancelled?.() === true;
  return tally
    ? new Stretch(share * instance.workLimit! * WORK_PER_MILLISECOND, { now: () => tally.work, meterUntil, isStopped })
    : new Stretch(endOf(share), { now, meterUntil, isStopped });
}

/**
 * Under a `workLimit` the searches share work as they otherwise share time, so that nothing but the time limit depends on the
 * clock. HiGHS stays out, since it reports from another thread whenever that gets to it.
 */
export async function counting<Answer extends object>(
  instance: Instance,
  run: Run,
  compute: (run: Run) => Promise<Answer>,
): Promise<Answer> {
  if (instance.workLimit === undefined) return compute(run);
  const tally = { work: 0 };
  const answer = await compute({ ...run, tally, strategy: withoutHighs(run.strategy ?? DEFAULT_STRATEGY) });
  const isInTime = now() < Math.min(run.stopAt ?? Infinity, run.startedAt + instance.timeLimitMs - closingOf(instance));
  const stops = Object.entries(answer).filter(
    ([name, stop]) => isInTime && /stoppedBy$/i.test(name) && stop === 'time',
  );
  return {
    ...answer,
    ...Object.fromEntries(stops.map(([name]) => [name, 'work'])),
    work: Math.round((10 * tally.work) / WORK_PER_MILLISECOND) / 10,
  };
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
