import { Worker } from 'node:worker_threads';
import type { Formula } from '../model/formula.js';
import { magnitude } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import type { Model, Report } from './protocol.js';

const POLL_MILLISECONDS = 5;
/** HiGHS works to a tolerance of 10⁻⁶. Under these, no such error adds up to a whole unit. */
const LARGEST_TRUSTED = 1e5;
const LARGEST_TRUSTED_TOTAL = 1e8;
const BOUND_MARGIN = 0.25;
/** Estimates of what HiGHS needs before it first looks at its memory. */
const BASE_BYTES = 2 ** 25;
const BYTES_PER_LITERAL = 1000;

let idleThread: Worker | undefined;

export interface HighsListener {
  /** Only ever called with values that satisfy the formula. */
  onSelection(values: Uint8Array): void;
  onBound(bound: number): void;
  isSatisfied(): boolean;
}

export function fitsHighs({ clauses, variableCount }: Formula, budget: Budget): boolean {
  return (
    variableCount > 0 && BASE_BYTES + BYTES_PER_LITERAL * (variableCount + clauses.entries.length) < budget.freeBytes
  );
}

function isTrusted(values: Float64Array): boolean {
  return magnitude(values) <= LARGEST_TRUSTED_TOTAL && values.every((value) => Math.abs(value) <= LARGEST_TRUSTED);
}

/**
 * Runs HiGHS on a thread of its own while this one waits. HiGHS overruns its own time limit, so it gets none: it
 * reports as it goes, and its thread is ended when the budget is. If it fails, as by running out of memory, what it
 * reported stands. Its bounds are passed on only where the numbers are small enough to trust them.
 */
export async function runHighs(
  formula: Formula,
  capacity: number,
  start: Uint8Array | undefined,
  listener: HighsListener,
  budget: Budget,
): Promise<void> {
  const { size, profit, clauses } = formula;
  const trustsBounds = isTrusted(size) && isTrusted(profit);
  const thread = idleThread ?? new Worker(new URL('thread.js', import.meta.url), { execArgv: [] });
  idleThread = undefined;
  let isRunning = true;
  let isReusable = false;
  let wake = (): void => {};

  const onMessage = (report: Report): void => {
    if (report.kind === 'selection' && formula.isSatisfiedBy(report.values)) listener.onSelection(report.values);
    if (report.kind === 'bound' && trustsBounds) listener.onBound(report.bound + BOUND_MARGIN);
    if (report.kind !== 'end') return;
    isReusable = report.isReusable;
    onEnd();
  };
  const onEnd = (): void => {
    isRunning = false;
    wake();
  };

  thread.removeAllListeners().on('message', onMessage).on('error', onEnd).on('exit', onEnd);
  const model: Model = {
    size,
    profit,
    capacity: Math.min(capacity, magnitude(size)),
    clauses,
    start,
    memoryBytes: budget.freeBytes,
  };
  thread.postMessage(model);
  try {
    while (isRunning && !listener.isSatisfied()) {
      budget.check();
      await new Promise<void>((resolve) => setTimeout((wake = resolve), POLL_MILLISECONDS));
    }
  } finally {
    thread.off('message', onMessage).unref();
    if (isReusable) idleThread = thread;
    else void thread.terminate();
  }
}
