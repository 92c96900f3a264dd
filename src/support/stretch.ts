import type { Meter } from './meter.js';

/** What a stretch is measured by: the time, or the work that has been done. */
export interface Clock {
  readonly now: () => number;
  readonly meterUntil: (end: number) => Meter;
  /** Whether the whole call has been stopped. */
  readonly isStopped: () => boolean;
}

/** Some time, which several searches share. */
export class Stretch {
  constructor(
    private readonly end: number,
    private readonly clock: Clock,
  ) {}

  get isOver(): boolean {
    return this.clock.now() >= this.end || this.clock.isStopped();
  }

  /** A share of what is left of it. */
  part(share: number): Stretch {
    const now = this.clock.now();
    return new Stretch(Math.min(this.end, now + share * (this.end - now)), this.clock);
  }

  meter(): Meter {
    return this.clock.meterUntil(this.end);
  }
}
