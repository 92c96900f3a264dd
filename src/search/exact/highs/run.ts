import { Worker } from 'node:worker_threads';
import type { Meter } from '../../../support/meter.js';
import type { Program, Report } from './protocol.js';
import { BOUND_MARGIN, trustedTolerance } from './trust.js';

const POLL_MILLISECONDS = 5;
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
 * Runs HiGHS on a thread of its own while this one waits. HiGHS overruns its own time limit, so it gets none: it
 * reports as it goes, and its thread is ended when the budget is. If it fails, as by running out of memory, what it
 * reported stands. Its bounds are passed on only where the numbers are small enough to trust them.
 */
export async function runHighs(program: Program, listener: HighsListener, meter: Meter): Promise<void> {
  const trustsBounds = trustedTolerance(program) !== undefined;
  const thread = idleThread ?? new Worker(new URL('thread.js', import.meta.url), { execArgv: [] });
  idleThread = undefined;
  let isRunning = true;
  let isReusable = false;
  let wake = (): void => {};

  // Reports are handed on in the loop below, where the listener may throw.
  const reports: Report[] = [];
  const handOn = (report: Report): void => {
    if (report.kind === 'selection') listener.onSelection(report.values);
    if (report.kind === 'bound' && trustsBounds) listener.onBound(report.bound + BOUND_MARGIN);
  };
  const onMessage = (report: Report): void => {
    if (report.kind !== 'end') return void reports.push(report);
    isReusable = report.isReusable;
    onEnd();
  };
  const onEnd = (): void => {
    isRunning = false;
    wake();
  };

  thread.removeAllListeners().on('message', onMessage).on('error', onEnd).on('exit', onEnd);
  thread.postMessage(program);
  try {
    while (isRunning && !listener.isSatisfied()) {
      meter.check();
      await new Promise<void>((resolve) => setTimeout((wake = resolve), POLL_MILLISECONDS));
      reports.splice(0).forEach(handOn);
    }
  } finally {
    thread.off('message', onMessage).unref();
    if (isReusable) idleThread = thread;
    else void thread.terminate();
  }
}
