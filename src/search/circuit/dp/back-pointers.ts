import { integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import type { Arc } from './trellis.js';

/** The back pointer of the empty path. */
const NO_STEPS = 0;
/** Below this many steps, growing is cheaper than collecting. */
const SMALL = 1 << 18;
/** One less than a power of two. */
const STEPS_BETWEEN_CHECKS = (1 << 18) - 1;

/** The paths of all states, as a tree of steps that they share. Steps that no live state uses are collected. */
export class BackPointers {
  /** Two entries a step: its arc, and the step before it. */
  steps = integers(256);
  count = 1;

  constructor(private readonly meter: Meter) {}

  /** Makes room for `extra` steps. `live` gives all back pointers still in use, which may be renumbered. Amortized O(extra). */
  reserve(extra: number, live: () => Int32Array[]): void {
    if (2 * (this.count + extra) <= this.steps.length) return;
    if (this.count > SMALL) this.collect(live());
    const length = 4 * (this.count + extra);
    if (length <= this.steps.length) return;
    this.meter.hold(9 * length);
    this.meter.release(6 * this.steps.length);
    this.steps = this.meter.copy(this.steps.subarray(0, 2 * this.count), integers(1.5 * length));
  }

  arcsOf(backPointer: number): Arc[] {
    const arcs: Arc[] = [];
    for (let step = backPointer; step !== NO_STEPS; step = this.steps[2 * step + 1]) arcs.push(this.steps[2 * step]);
    return arcs;
  }

  private collect(live: Int32Array[]): void {
    const { steps, count, meter } = this;
    const pace = (step: number): void => {
      if ((step & STEPS_BETWEEN_CHECKS) === 0) meter.check();
    };
    const renamed = integers(count);
    for (const backPointers of live) {
      for (let index = 0; index < backPointers.length; pace(++index)) renamed[backPointers[index]] = 1;
    }
    for (let step = count - 1; step > NO_STEPS; pace(step--)) if (renamed[step]) renamed[steps[2 * step + 1]] = 1;
    renamed[NO_STEPS] = NO_STEPS;
    let kept = 1;
    for (let step = 1; step < count; pace(step++)) {
      if (!renamed[step]) continue;
      steps[2 * kept] = steps[2 * step];
      steps[2 * kept + 1] = renamed[steps[2 * step + 1]];
      renamed[step] = kept++;
    }
    for (const backPointers of live) {
      for (let index = 0; index < backPointers.length; pace(++index))
        backPointers[index] = renamed[backPointers[index]];
    }
    this.count = kept;
    meter.spend(count);
  }
}
