import { relaxResidual, type Dual } from './relaxations/dual.js';
import type { Residual } from './problem/residual.js';
import type { Turn } from './technique.js';
import type { Incumbent } from './problem/incumbent.js';
import { search } from './exact/engine/search.js';
import { Interruption, type Meter } from '../support/meter.js';
import { treeOf } from './exact/branching.js';
import type { Entry } from './schedule.js';
import { TUNING } from './tuning.js';

/** What the statistics call the search for prices, with the fixing that follows from them. */
const RELAXATION = 'Lagrangian relaxation';

/**
 * The techniques take turns in rounds, with twice the work in each, so none waits for another to give up, and the time
 * limit only ends the whole. One that gains gets a larger share, and one that does not a smaller. After each gain, it fixes what no better selection can change.
 */
export async function searchResidual(
  whole: Residual,
  incumbent: Incumbent,
  meter: Meter,
  schedule: Entry[],
): Promise<void> {
  const { roster } = meter;
  const { reward, penalty, leastFavor, mostFavor } = TUNING.turns;
  const state = new SearchState(whole, incumbent, meter);
  const players = new Map(
    schedule.filter(({ technique }) => roster.isOn(technique.name)).map((entry) => [entry, entry.technique.begin()]),
  );
  const firstUnit =
    TUNING.turns.firstUnit +
    TUNING.turns.unitPerEntry * (whole.circuit.nodeCount + whole.formula.clauses.entries.length);
  const favors = new Map<Entry, number>();
  const startedAt = meter.work;
  for (let round = 0, isBusy = true; isBusy; round++) {
    isBusy = false;
    for (const [entry, play] of players) {
      const { technique, firstRound = 0 } = entry;
      isBusy ||= round < firstRound;
      if (round < firstRound || technique.appliesTo?.(state) === false) continue;
      const favor = favors.get(entry) ?? 1;
      state.allowance = favor * shareOf(entry, state, meter.work - startedAt) * firstUnit * 2 ** round;
      const { profit, bound } = incumbent;
      const leave = roster.enter(technique.name);
      try {
        if (!(await play(state))) players.delete(entry);
      } finally {
        leave?.();
      }
      const isGain = incumbent.bound < bound || incumbent.profit > profit;
      favors.set(entry, isGain ? Math.min(mostFavor, favor * reward) : Math.max(leastFavor, favor / penalty));
      state.fix();
      if (incumbent.isSettled) return;
      isBusy = true;
    }
  }
  // Branching gives up only when its branches no longer fit.
  throw new Interruption('memory');
}

function shareOf({ share, shareIfWide }: Entry, turn: Turn, work: number): number {
  const { bound, profit, items } = turn.incumbent;
  const isWide =
    work >= TUNING.turns.trialWork && items !== undefined && bound - profit > TUNING.turns.wideGap * Math.abs(bound);
  return (isWide ? shareIfWide : undefined) ?? share;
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
