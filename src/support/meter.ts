import { floats } from './arrays.js';
import { now } from './clock.js';
import { Roster } from './roster.js';

/** What can end a whole computation. */
export type Stop = 'time' | 'memory' | 'cancel';
export type Outcome = 'done' | 'allowance' | 'memory';

/** Unwinds a computation that must stop. Whatever it recorded on the way stays valid. */
export class Interruption extends Error {
  constructor(readonly stop: Stop | 'allowance') {
    super(`Stopped by ${stop}`);
  }
}

const ALLOWANCE_SPENT = new Interruption('allowance');
const WORK_BETWEEN_CHECKS = 20_000;
const ENTRIES_BETWEEN_CHECKS = 1 << 18;
/** So that a thread which had to wait for a core still gets something done. */
const LEAST_WORK_OF_A_SLICE = 200_000;

/** Roughly what one core gets through. It is the unit of a request's `workLimit`. */
export const WORK_PER_MILLISECOND = 200_000;

/** Under a limit on work, that is the clock: `tally` has what all meters of a call have spent, and this one ends at `end`. */
export interface Quota {
  readonly tally: { work: number };
  readonly end: number;
}

/**
 * What a computation may use. Algorithms report their work, in units of about one array visit, and their large
 * allocations. Techniques take turns by work, which is the same on every run; the clock only ends the whole.
 */
export class Meter {
  work = 0;
  private heldBytes = 0;
  private workLimit = Infinity;
  private nextCheck = 0;
  private tallied = 0;
  private spares: Float64Array[] = [];

  constructor(
    private readonly deadline: number = Infinity,
    private readonly memoryBytes: number = Infinity,
    private readonly isCancelled: () => boolean = () => false,
    private readonly sliceEnd: number = Infinity,
    readonly roster: Roster = new Roster(),
    private readonly quota?: Quota,
  ) {
    roster.watch(this);
  }

  get freeBytes(): number {
    return this.memoryBytes - this.heldBytes;
  }

  spend(work: number): void {
    this.work += work;
    if (this.work >= this.nextCheck) this.check();
  }

  check(): void {
    if (this.isCancelled()) throw new Interruption('cancel');
    const end = this.work < LEAST_WORK_OF_A_SLICE ? this.deadline : Math.min(this.deadline, this.sliceEnd);
    if (now() >= end) throw new Interruption('time');
    if (this.quota && this.tallyUp(this.quota)) throw new Interruption('time');
    if (this.work >= this.workLimit) throw ALLOWANCE_SPENT;
    this.nextCheck = Math.min(this.workLimit, this.work + WORK_BETWEEN_CHECKS);
  }

  /** Gives `target` with `source` copied to its start, in steps, since touching much fresh memory takes a while. */
  copy<Numbers extends Int32Array | Float64Array>(source: Numbers, target: Numbers): Numbers {
    for (let from = 0; from < source.length; from += ENTRIES_BETWEEN_CHECKS) {
      if (from > 0) this.check();
      target.set(source.subarray(from, from + ENTRIES_BETWEEN_CHECKS), from);
    }
    return target;
  }

  /** Keeps arrays that are no longer used for the next calls of `floats`. As garbage, they would double the peak. */
  recycle(arrays: Float64Array[]): void {
    this.spares = arrays;
  }

  /** A zeroed array. */
  floats(length: number): Float64Array {
    const spare = this.spares.pop();
    return spare?.length === length ? spare.fill(0) : floats(length);
  }

  /** Checks that there is room for a passing allocation. */
  ensure(byteCount: number): void {
    if (byteCount > this.freeBytes) throw new Interruption('memory');
  }

  /** Counts memory about to be allocated, until it is released or the enclosing attempt ends. */
  hold(byteCount: number): void {
    this.ensure(byteCount);
    this.heldBytes += byteCount;
  }

  release(byteCount: number): void {
    this.heldBytes -= byteCount;
  }

  /** Releases what `task` holds, once it ends. */
  lend<Result>(task: () => Result): Result {
    const { heldBytes } = this;
    try {
      return task();
    } finally {
      this.heldBytes = heldBytes;
    }
  }

  /** Runs `task` on an allowance of work. Running out of that, or of memory, ends the task alone. */
  attempt(allowance: number, task: () => void): Outcome {
    const close = this.open(allowance);
    try {
      task();
    } catch (error) {
      return close(error);
    }
    return close();
  }

  async attemptAsync(allowance: number, task: () => Promise<void>): Promise<Outcome> {
    const close = this.open(allowance);
    return task().then(() => close(), close);
  }

  /** Whether the quota is used up. */
  private tallyUp({ tally, end }: Quota): boolean {
    tally.work += this.work - this.tallied;
    this.tallied = this.work;
    return tally.work >= end;
  }

  /** Begins an attempt, and returns the function that ends it, given what the task threw. */
  private open(allowance: number): (error?: unknown) => Outcome {
    const { workLimit, heldBytes } = this;
    this.workLimit = Math.min(workLimit, this.work + allowance);
    this.nextCheck = Math.min(this.nextCheck, this.workLimit);
    return (error) => {
      this.workLimit = workLimit;
      this.heldBytes = heldBytes;
      if (error === undefined) return 'done';
      if (error === ALLOWANCE_SPENT && this.work < workLimit) return 'allowance';
      if (error instanceof Interruption && error.stop === 'memory') return 'memory';
      throw error as Error;
    };
  }
}

/** What has stopped a computation, from the error that was caught. Any other error is thrown on. */
export function stopOf(error: unknown): Stop {
  if (error instanceof Interruption && error.stop !== 'allowance') return error.stop;
  throw error;
}
