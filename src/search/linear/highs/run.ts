import { Worker } from 'node:worker_threads';
import type { Meter } from '../../../support/meter.js';
import type { Order, Task, Report } from './protocol.js';
import { BOUND_MARGIN, trustedTolerance } from './trust.js';

const POLL_MILLISECONDS = 5;
const GRACE_MILLISECONDS = 1000;
/** Estimates of what HiGHS needs before it first looks at its memory. */
const BASE_BYTES = 2 ** 25;
const BYTES_PER_ENTRY = 1000;
/** About what one of its simplex iterations costs, with all that it does between them. */
const [WORK_PER_ITERATION, WORK_PER_ENTRY] = [20_000, 5];

let idleThread: Worker | undefined;

export interface HighsListener {
  /** The values have not been checked. */
  onSelection(values: Uint8Array): unknown;
  onBound(bound: number): void;
  isSatisfied(): boolean;
}

function entriesOf({ rows }: Task): number {
  return rows.reduce((count, { amounts }) => count + amounts.values.length, 0);
}

export function fitsHighs(task: Task): boolean {
  return task.profit.length > 0 && BASE_BYTES + BYTES_PER_ENTRY * entriesOf(task) < task.memoryBytes;
}

/** Starts a thread, unless one is waiting. It loads HiGHS in the background. */
export function prepareHighs(): Worker {
  if (idleThread) return idleThread;
  const thread = new Worker(new URL('thread.js', import.meta.url), { execArgv: [] });
  thread.on('error', () => idleThread === thread && (idleThread = undefined)).unref();
  return (idleThread = thread);
}

/**
 * Runs HiGHS on a thread of its own while this one waits, and says whether a larger allowance would take it further. That
 * is counted in its simplex iterations, so a turn ends at the same point on every run. It reports as it goes. If it fails, as by running out
 * of memory, what it reported stands. Its bounds are passed on only where the numbers are small enough to trust them.
 */
export async function runHighs(
  task: Task,
  listener: HighsListener,
  meter: Meter,
  allowance = Infinity,
): Promise<boolean> {
  const trustsBounds = trustedTolerance(task) !== undefined;
  const thread = prepareHighs();
  idleThread = undefined;
  const mostIterations = allowance / (WORK_PER_ITERATION + WORK_PER_ENTRY * entriesOf(task));
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  let [isRunning, wantsMore] = [true, false];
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
  const onMessage = (report: Report): void => {
    if (report.kind !== 'end') return void reports.push(report);
    wantsMore = report.wantsMore;
    onEnd(report.isReusable);
  };

  thread.removeAllListeners().on('message', onMessage);
  for (const event of ['error', 'exit']) thread.on(event, () => isRunning && onEnd(false));
  thread.postMessage({ task, mostIterations, stop } satisfies Order);
  try {
    while (isRunning && !listener.isSatisfied()) {
      meter.check();
      await new Promise<void>((resolve) => setTimeout((wake = resolve), POLL_MILLISECONDS));
      reports.splice(0).forEach(handOn);
    }
    return wantsMore;
  } finally {
    // A thread that stops in time is kept, since starting another takes far longer.
    Atomics.store(stop, 0, 1);
    thread.unref();
    if (isRunning) setTimeout(() => isRunning && onEnd(false), GRACE_MILLISECONDS).unref();
  }
}
