import { relaxMixture, type Dual } from '../bounds/dual.js';
import type { Mixture } from '../bounds/mixture.js';
import type { Turn } from '../bounds/turn.js';
import type { Incumbent } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import { WORK_PER_MILLISECOND, type Budget } from '../support/budget.js';
import { Branching } from './branching.js';
import type { Step } from './schedule.js';

const LONGEST_PLAN_MILLISECONDS = 120_000;

/** Takes the steps in turn. After each gain, it fixes what no better selection can change. */
export async function searchMixture(
  whole: Mixture,
  incumbent: Incumbent,
  budget: Budget,
  timeLimitMs: number,
  steps: Step[],
): Promise<void> {
  const plannedWork = Math.min(timeLimitMs, LONGEST_PLAN_MILLISECONDS) * WORK_PER_MILLISECOND;
  const state = new SearchState(whole, incumbent, budget);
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
    public mixture: Mixture,
    readonly incumbent: Incumbent,
    readonly budget: Budget,
  ) {}

  get dual(): Dual {
    if (!this.relaxed) {
      this.relaxed = relaxMixture(this.mixture, this.incumbent, this.budget);
      this.incumbent.limit(this.relaxed.bound);
      // Next to nothing can be fixed until the incumbent is near the bound.
      this.fixedAt = Math.abs(this.relaxed.bound) / 2;
    }
    return this.relaxed;
  }

  solvePart(part: Mixture, floor = -Infinity): void {
    new Branching(part, this.relaxed, this.incumbent, this.budget, floor).run();
  }

  restrictTo(rest: Mixture | undefined): void {
    this.relaxed = undefined;
    this.adopt(rest);
  }

  fix(): void {
    const { relaxed, incumbent } = this;
    if (!relaxed || incumbent.isSettled || relaxed.bound - incumbent.target >= this.fixedAt) return;
    this.fixedAt = relaxed.bound - incumbent.target;
    this.adopt(relaxed.narrow(this.fixedAt));
  }

  private adopt(rest: Mixture | undefined): void {
    if (!rest) this.incumbent.limit(-Infinity);
    else if (rest.suitsEngine) search(rest.toSubproblem(), this.incumbent, this.budget);
    else this.mixture = rest;
  }
}
