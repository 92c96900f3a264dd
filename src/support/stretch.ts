import { now } from './clock.js';
import type { Meter } from './meter.js';

/** Some time, which several searches share. */
export class Stretch {
  /** `meterUntil` gives a meter that ends at a moment, by `now()`. `isStopped` says whether the whole call has been stopped. */
  constructor(
    private readonly end: number,
    private readonly meterUntil: (end: number) => Meter,
    private readonly isStopped: () => boolean,
  ) {}

  get isOver(): boolean {
    return now() >= this.end || this.isStopped();
  }

  /** A share of what is left of it. */
  part(share: number): Stretch {
    return new Stretch(Math.min(this.end, now() + share * (this.end - now())), this.meterUntil, this.isStopped);
  }

  meter(): Meter {
    return this.meterUntil(this.end);
  }
}
