import { Worker } from 'node:worker_threads';
import { now } from '../../../support/clock.js';
import type { Meter } from '../../../support/meter.js';
import type { Order, Program, Report } from './protocol.js';
import { BOUND_MARGIN, trustedTolerance } from './trust.js';

const POLL_MILLISECONDS = 5;
const GRACE_MILLISECONDS = 1000;
/** Estimates of what HiGHS needs before it first looks at its memory. */
const BASE_BYTES = 2 ** 25;
const BYTES_PER_ENTRY = 1000;

let idleThread: Worker | undefined;

export interface HighsListener {
  /** The values have not been checked. */
  onSelection(values: Uint8Array): unknown;
  onBound(bound: number): void;
  isSatisfied(): boolean;
}

export function fitsHighs({ profit, clauses, limits, memoryBytes }: Program): boolean {
  const entryCount = limits.reduce((count, { amounts }) => count + amounts.values.length, clauses.entries.length);
  return profit.length > 0 && BASE_BYTES + BYTES_PER_ENTRY * entryCount < memoryBytes;
}

/**
 * Runs HiGHS on a thread of its own while this one waits, and says whether it came to an end. HiGHS overruns its own time
 * limit, so it gets none: it reports as it goes, and is asked to stop when its time is up. If it fails, as by running out
 * of memory, what it reported stands. Its bounds are passed on only where the numbers are small enough to trust them.
 */
export async function runHighs(
  program: Program,
  listener: HighsListener,
  meter: Meter,
  milliseconds = Infinity,
): Promise<boolean> {
  const trustsBounds = trustedTolerance(program) !== undefined;
  const thread = idleThread ?? new Worker(new URL('thread.js', import.meta.url), { execArgv: [] });
  idleThread = undefined;
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  let isRunning = true;
  let wake = (): void => {};

  // Reports are handed on in the loop below, where the listener may throw.
  const reports: Report[] = [];
  const handOn = (report: Report): void => {
    if (report.kind === 'selection') listener.onSelection(report.values);
    if (report.kind === 'bound' && trustsBounds) listener.onBound(report.bound + BOUND_MARGIN);
  };
  const onEnd = (isReusable: boolean): void => {
    isRunning = false;
    thread.off('message', onMessage).unref();
    if (isReusable && !idleThread) idleThread = thread;
    else void thread.terminate();
    wake();
  };
  const onMessage = (report: Report): void =>
    void (report.kind === 'end' ? onEnd(report.isReusable) : reports.push(report));

  thread.removeAllListeners().on('message', onMessage);
  for (const event of ['error', 'exit']) thread.on(event, () => isRunning && onEnd(false));
  thread.postMessage({ program, stop } satisfies Order);
  try {
    for (const end = now() + milliseconds; isRunning && now() < end && !listener.isSatisfied();) {
      meter.check();
      await new Promise<void>((resolve) => setTimeout((wake = resolve), POLL_MILLISECONDS));
      reports.splice(0).forEach(handOn);
    }
    return !isRunning;
  } finally {
    // A thread that stops in time is kept, since starting another takes far longer.
    Atomics.store(stop, 0, 1);
    thread.unref();
    if (isRunning) setTimeout(() => isRunning && onEnd(false), GRACE_MILLISECONDS).unref();
  }
}
