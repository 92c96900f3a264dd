import type { Progress } from '../generated/types.js';

const [PROFIT, BOUND, DEADLINE] = [0, 1, 2];

/** The memory that a thread shares with its owner, who cannot reach it by message while it computes. */
export class Board {
  private readonly numbers: Float64Array;
  private readonly stopFlag: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(32)) {
    this.numbers = new Float64Array(buffer, 0, 3);
    this.stopFlag = new Int32Array(buffer, 24, 1);
  }

  reset(): void {
    this.numbers.fill(NaN);
    Atomics.store(this.stopFlag, 0, 0);
  }

  stop(): void {
    Atomics.store(this.stopFlag, 0, 1);
  }

  get isStopped(): boolean {
    return Atomics.load(this.stopFlag, 0) === 1;
  }

  get progress(): Progress {
    const [profit, bound] = [this.numbers[PROFIT], this.numbers[BOUND]];
    return { ...(Number.isFinite(profit) && { profit }), ...(Number.isFinite(bound) && { bound }) };
  }

  set progress({ profit, bound }: Progress) {
    this.numbers[PROFIT] = profit ?? NaN;
    this.numbers[BOUND] = bound ?? NaN;
  }

  /** When the thread means to be done with its current step, by `now()`. */
  get deadline(): number {
    return this.numbers[DEADLINE];
  }

  set deadline(time: number) {
    this.numbers[DEADLINE] = time;
  }
}
