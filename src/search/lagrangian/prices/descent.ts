import { floats, integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';

/** Gives its value at `point`, and fills in its `slope` there. */
export type Smooth = (point: Float64Array, slope: Float64Array) => number;

const MEMORY = 5;
const MOST_SHORTENINGS = 8;

/**
 * Lowers a smooth convex function over points with no negative entry, by limited-memory BFGS: the last few steps, and
 * how the slope changed along them, stand in for the curvature. Entries that rest at 0 take no part, which is most.
 * One or two calls of the function a step.
 */
export class Descent {
  private slope: Float64Array;
  private trial: Float64Array;
  private trialSlope: Float64Array;
  private readonly direction: Float64Array;
  private readonly moving: Int32Array;
  private movingCount = 0;
  private readonly history: { step: Float64Array; change: Float64Array; curvature: number; weight: number }[];
  private remembered = 0;

  constructor(
    public point: Float64Array,
    private readonly meter: Meter,
  ) {
    const { length } = point;
    meter.ensure(8 * length * (5 + 2 * MEMORY));
    [this.slope, this.trial, this.trialSlope, this.direction] = [
      floats(length),
      floats(length),
      floats(length),
      floats(length),
    ];
    this.moving = integers(length);
    this.history = Array.from({ length: MEMORY }, () => ({
      step: floats(length),
      change: floats(length),
      curvature: 0,
      weight: 0,
    }));
  }

  /** Steps until one gains less than `leastGain`, or the value is below `enough`. The first goes `threshold` times the slope. */
  run(valueAt: Smooth, threshold: number, mostSteps: number, leastGain: number, enough: number): number {
    let value = valueAt(this.point, this.slope);
    this.remembered = 0;
    for (let steps = 0; steps < mostSteps && value >= enough; steps++) {
      this.aim(threshold);
      const lower = this.searchLine(valueAt, value);
      if (lower === undefined && this.remembered === 0) break;
      if (lower === undefined) {
        this.remembered = 0;
        continue;
      }
      const learned = this.advance();
      const gain = value - lower;
      value = lower;
      if (learned !== undefined && gain < leastGain) break;
      threshold = learned ?? 4 * threshold;
    }
    return value;
  }

  private dot(first: Float64Array, second: Float64Array): number {
    const { moving, movingCount } = this;
    let sum = 0;
    for (let index = 0; index < movingCount; index++) sum += first[moving[index]] * second[moving[index]];
    return sum;
  }

  private addToDirection(factor: number, vector: Float64Array): void {
    const { moving, movingCount, direction } = this;
    for (let index = 0; index < movingCount; index++) direction[moving[index]] += factor * vector[moving[index]];
  }

  /** The two-loop recursion. */
  private aim(threshold: number): void {
    const { point, slope, direction, moving, history } = this;
    let count = 0;
    for (let entry = 0; entry < point.length; entry++) {
      direction[entry] = -slope[entry];
      moving[count] = entry;
      count += +(point[entry] > 0) | +(slope[entry] < 0);
    }
    this.movingCount = count;
    for (let age = 0; age < this.remembered; age++) {
      const past = history[age];
      past.weight = this.dot(past.step, direction) / past.curvature;
      this.addToDirection(-past.weight, past.change);
    }
    this.addToDirection(threshold - 1, direction);
    for (let age = this.remembered - 1; age >= 0; age--) {
      const past = history[age];
      this.addToDirection(past.weight - this.dot(past.change, direction) / past.curvature, past.step);
    }
    this.meter.spend(2 * point.length + 2 * count * this.remembered + 100);
  }

  /** Shortens the step until the value falls, and gives that value. */
  private searchLine(valueAt: Smooth, value: number): number | undefined {
    const { point, trial, slope, direction, moving, movingCount } = this;
    trial.set(point);
    for (let tries = 0, length = 1; tries < MOST_SHORTENINGS && movingCount > 0; tries++) {
      let promised = 0;
      for (let index = 0; index < movingCount; index++) {
        const entry = moving[index];
        trial[entry] = Math.max(0, point[entry] + length * direction[entry]);
        promised += slope[entry] * (trial[entry] - point[entry]);
      }
      const lower = valueAt(trial, this.trialSlope);
      if (lower < value + 1e-4 * Math.min(0, promised)) return lower;
      length *= promised < 0 ? Math.max(0.1, Math.min(0.5, promised / (2 * (promised + value - lower)))) : 0.3;
    }
    return undefined;
  }

  /** Moves to the trial point. Gives the step length that the curvature on the way suggests, if there was any. */
  private advance(): number | undefined {
    const { point, slope, trial, trialSlope, history, moving, movingCount } = this;
    const latest = history[MEMORY - 1];
    const [step, change] = [latest.step.fill(0), latest.change.fill(0)];
    for (let index = 0; index < movingCount; index++) {
      const entry = moving[index];
      step[entry] = trial[entry] - point[entry];
      if (step[entry] !== 0) change[entry] = trialSlope[entry] - slope[entry];
    }
    [this.point, this.trial, this.slope, this.trialSlope] = [trial, point, trialSlope, slope];
    latest.curvature = this.dot(step, change);
    this.remembered = Math.min(this.remembered, MEMORY - 1);
    if (!(latest.curvature > -1e-9 * this.dot(step, slope))) return undefined;
    history.unshift(history.pop()!);
    this.remembered++;
    return latest.curvature / this.dot(change, change);
  }
}
