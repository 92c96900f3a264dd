import { relaxResidual, type Dual } from './lagrangian/prices/dual.js';
import type { Residual } from './lagrangian/residual.js';
import type { Turn } from './technique.js';
import type { Incumbent } from './incumbent.js';
import { search } from './circuit/search.js';
import type { Meter } from '../support/meter.js';
import { treeOf } from './lagrangian/branching.js';
import { takeTurns, type Entry } from './turns.js';

/** What the statistics call the search for prices, with the fixing that follows from them. */
const RELAXATION = 'Lagrangian relaxation';

/** Lets the techniques take turns at a residual problem. After each gain, it fixes what no better selection can change. */
export async function searchResidual(
  whole: Residual,
  incumbent: Incumbent,
  meter: Meter,
  schedule: readonly Entry<Turn>[],
): Promise<void> {
  const state = new SearchState(whole, incumbent, meter);
  const size = whole.circuit.nodeCount + whole.formula.clauses.entries.length;
  await takeTurns(schedule, state, size, () => state.fix());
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
      this.meter.roster.run(RELAXATION, () => {
        this.relaxed = relaxResidual(this.residual, this.incumbent, this.meter);
        this.incumbent.limit(this.relaxed.bound);
        // Next to nothing can be fixed until the incumbent is near the bound.
        this.fixedAt = Math.abs(this.relaxed.bound) / 2;
      });
    }
    return this.relaxed!;
  }

  solvePart(part: Residual, floor = -Infinity): void {
    treeOf(part, this.relaxed, this.incumbent, this.meter, floor).run();
  }

  restrictTo(rest: Residual | undefined): void {
    this.relaxed = undefined;
    this.adopt(rest);
  }

  fix(): void {
    const { relaxed, incumbent } = this;
    if (!relaxed || incumbent.isSettled || relaxed.bound - incumbent.target >= this.fixedAt) return;
    this.fixedAt = relaxed.bound - incumbent.target;
    this.meter.roster.run(RELAXATION, () => this.adopt(relaxed.narrow(this.fixedAt)));
  }

  private adopt(rest: Residual | undefined): void {
    if (!rest) this.incumbent.limit(-Infinity);
    else if (rest.suitsEngine) search(rest.toSubproblem(), this.incumbent, this.meter);
    else this.residual = rest;
  }
}
