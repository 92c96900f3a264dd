import type { Digraph } from '../../graph/digraph.js';
import type { Model } from '../../model/model.js';
import { isNetwork, reduceNetwork, relaxationOf } from '../../model/network.js';
import { expandTimetable, type Scope } from '../../model/time/expansion.js';
import { copyOfWindows, entriesOf, type Placement, type Timetable, type Windows } from '../../model/time/timetable.js';
import type { PeriodTurn, Result } from '../../search/time/turn.js';
import { emptyIncumbent, type Incumbent } from '../../search/incumbent.js';
import type { Residual } from '../../search/lagrangian/residual.js';
import { TUNING } from '../../search/tuning.js';
import { takeTurns } from '../../search/turns.js';
import { sumAt } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { fallBack, optimize, optimizeModel, withoutHighs, type Techniques } from '../optimize.js';
import { makePlan, type Plan } from '../../search/lagrangian/compile.js';

/** Searches until the incumbent is settled, or the meter interrupts. Its items are a plan's entries. */
export async function searchPeriods(
  timetable: Timetable,
  incumbent: Incumbent,
  meter: Meter,
  techniques: Techniques,
): Promise<void> {
  const { whole, itemCount, periodCount } = timetable;
  const size = TUNING.periods.entryWeight * periodCount * (itemCount + arcCountOf(whole));
  if (incumbent.isSettled) return;
  await takeTurns(techniques.periodSchedule, new PeriodState(timetable, incumbent, meter, techniques), size);
}

function arcCountOf({ graph }: Model): number {
  return (graph as Digraph).successors.entries.length;
}

class PeriodState implements PeriodTurn {
  allowance = 0;
  areLayersSolved = false;
  readonly windows: Windows;
  readonly layers: (Placement | undefined)[] = [];
  private readonly startedAt: number;

  constructor(
    readonly timetable: Timetable,
    readonly incumbent: Incumbent,
    readonly meter: Meter,
    private readonly techniques: Techniques,
  ) {
    this.windows = copyOfWindows(timetable.windows);
    this.startedAt = meter.work;
  }

  get work(): number {
    return this.meter.work - this.startedAt;
  }

  async solve(scope: Scope, allowance: number, target = -Infinity): Promise<Result> {
    const { timetable, meter } = this;
    const expansion = expandTimetable(timetable, scope, meter);
    if (!expansion) return { placement: undefined, bound: -Infinity, isSettled: true };
    const { model, fixedProfit } = expansion;
    const epsilon = TUNING.periods.epsilonShare * this.incumbent.epsilon;
    const own = emptyIncumbent(model, epsilon).seekAtLeast(target - fixedProfit);
    const techniques = withoutHighs(this.techniques);
    let plan: Plan | undefined;
    let placement: Placement | undefined;
    try {
      // Planning is not cut short by the allowance, but ends this solve alone if it runs out of memory.
      await meter.attemptAsync(Infinity, async () => {
        const work = allowance + TUNING.periods.workPerEntry * (model.size.length + arcCountOf(model));
        if (isNetwork(model))
          return void (await meter.attemptAsync(work, () =>
            optimizeModel(reduceNetwork(model), own, meter, { techniques }),
          ));
        const { residual } = (plan = makePlan(
          model,
          techniques,
          meter,
          arcCountOf(model) <= TUNING.periods.mostReducedArcs,
        ));
        await meter.attemptAsync(work, () => optimize(residual, own, meter, { techniques }));
      });
    } finally {
      own.items &&= plan?.restore(own.items) ?? own.items;
      if (!own.isSettled && target === -Infinity) fallBack(model, own);
      placement = own.items && expansion.place(own.items);
      if (placement && !scope.ends) this.offer(placement);
    }
    return { placement, bound: fixedProfit + own.bound, isSettled: own.isSettled };
  }

  residualOf(model: Model): Residual | undefined {
    const { residual } = makePlan(relaxationOf(model), this.techniques, this.meter, false);
    return residual && residual.capacity >= 0 ? residual : undefined;
  }

  offer(placement: Placement): void {
    const entries = entriesOf(this.timetable, placement);
    this.incumbent.promise(sumAt(this.timetable.gain, entries), entries);
  }
}
