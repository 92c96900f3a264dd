import { relaxResidual, type Dual } from './relaxations/dual.js';
import type { Residual } from './problem/residual.js';
import type { Turn } from './technique.js';
import type { Incumbent } from './problem/incumbent.js';
import { search } from './exact/engine/search.js';
import { WORK_PER_MILLISECOND, type Meter } from '../support/meter.js';
import { Branching } from './exact/branching.js';
import type { Step } from './schedule.js';

const LONGEST_PLAN_MILLISECONDS = 120_000;

/** Takes the steps in turn. After each gain, it fixes what no better selection can change. */
export async function searchResidual(
  whole: Residual,
  incumbent: Incumbent,
  meter: Meter,
  timeLimitMs: number,
  steps: Step[],
): Promise<void> {
  const plannedWork = Math.min(timeLimitMs, LONGEST_PLAN_MILLISECONDS) * WORK_PER_MILLISECOND;
  const state = new SearchState(whole, incumbent, meter);
  for (const { technique, share, when } of steps) {
    state.allowance = share * plannedWork;
    if (when?.(state) !== false) await technique(state);
    state.fix();
    if (incumbent.isSettled) return;
  }
}

class SearchState implements Turn {
  allowance = 0;
  private relaxed?: Dual;
  private fixedAt = Infinity;

  constructor(
    public residual: Residual,
    readonly incumbent: Incumbent,
    readonly meter: Meter,
  ) {}

  get dual(): Dual {
    if (!this.relaxed) {
      this.relaxed = relaxResidual(this.residual, this.incumbent, this.meter);
      this.incumbent.limit(this.relaxed.bound);
      // Next to nothing can be fixed until the incumbent is near the bound.
      this.fixedAt = Math.abs(this.relaxed.bound) / 2;
    }
    return this.relaxed;
  }

  solvePart(part: Residual, floor = -Infinity): void {
    new Branching(part, this.relaxed, this.incumbent, this.meter, floor).run();
  }

  restrictTo(rest: Residual | undefined): void {
    this.relaxed = undefined;
    this.adopt(rest);
  }

  fix(): void {
    const { relaxed, incumbent } = this;
    if (!relaxed || incumbent.isSettled || relaxed.bound - incumbent.target >= this.fixedAt) return;
    this.fixedAt = relaxed.bound - incumbent.target;
    this.adopt(relaxed.narrow(this.fixedAt));
  }

  private adopt(rest: Residual | undefined): void {
    if (!rest) this.incumbent.limit(-Infinity);
    else if (rest.suitsEngine) search(rest.toSubproblem(), this.incumbent, this.meter);
    else this.residual = rest;
  }
}
