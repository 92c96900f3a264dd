// The search of one model, whatever its kind. It is the context of its techniques, and searches their views in the same way.
import type { Structure } from '../generated/types.js';
import { kindOf, type Model } from '../model/model.js';
import { relaxedTo, type View } from '../model/view.js';
import { Interruption, type Meter } from '../support/meter.js';
import { EXPANDING_CORE, isPlainKnapsack, searchPlain } from './circuit/plain/plain.js';
import { searchCircuit } from './circuit/search.js';
import type { Context, Result } from './context.js';
import { Incumbent } from './incumbent.js';
import { compile } from './lagrangian/compile.js';
import { relaxResidual, type Dual } from './lagrangian/prices/dual.js';
import { Residual } from './lagrangian/residual.js';
import { HIGHS } from './linear/highs/highs.js';
import { firstPass } from './local/first-pass.js';
import type { Tuning } from './tuning.js';
import { Turns, type Slot } from './turns.js';

/** What the statistics call the search for prices, with the fixing that follows from them. */
const RELAXATION = 'Lagrangian relaxation';

/** How a search goes about its work. Tests and the benchmark change this, so as to force one path or another. */
export interface Strategy {
  readonly schedule: readonly Slot[];
  readonly tuning: Tuning;
}

/** For a search that is one of many, and whose own allowance could not cut a turn of HiGHS short. */
export function withoutHighs({ schedule, tuning }: Strategy): Strategy {
  return { schedule: schedule.filter(({ technique }) => technique !== HIGHS), tuning };
}

/** For a search whose selection is to be compared with others, and matters more than its proof. */
export function forSelections({ schedule, tuning }: Strategy): Strategy {
  return withoutHighs({ schedule, tuning: { ...tuning, turns: { ...tuning.turns, ...tuning.whatIfs } } });
}

/**
 * For a search that the fewest changes hold near a plan. They leave so few selections that a proof is likely, whatever the gap.
 * In a large plan the provers wait longer instead, so that the heuristics have had a turn before the first dear branch.
 */
export function heldNearPlan({ schedule, tuning }: Strategy): Strategy {
  const provers = schedule.flatMap(({ technique, shareIfHeld: share, when }) =>
    share ? { technique, share, when, polishes: true } : [],
  );
  const { turns, linear, held } = tuning;
  return {
    schedule: [...provers, ...schedule.filter(({ shareIfHeld }) => !shareIfHeld)],
    tuning: { ...tuning, turns: { ...turns, ...held.turns }, linear: { ...linear, ...held.linear } },
  };
}

export function polishingFirst({ schedule, tuning }: Strategy): Strategy {
  return { schedule: schedule.toSorted((a, b) => Number(b.polishes ?? false) - Number(a.polishes ?? false)), tuning };
}

export class Search implements Context {
  model: Model;
  allowance = 0;
  /** What recognition has found in the graph of a plain model. */
  structure: Structure = {};
  readonly tuning: Tuning;
  private rest?: Residual;
  private relaxed?: Dual;
  /** The gap between the relaxation and the target when it last fixed what it could. */
  private fixedAt = Infinity;
  private mayReduce = true;
  private turns?: Turns;
  private readonly values = new Map<unknown, unknown>();

  /** It starts from what the incumbent has. Of a residual problem, it finds only the selections that keep what is fixed there. */
  constructor(
    problem: Model | Residual,
    public incumbent: Incumbent,
    readonly meter: Meter,
    private readonly strategy: Strategy,
  ) {
    this.tuning = strategy.tuning;
    [this.model, this.rest] = problem instanceof Residual ? [problem.toModel(), problem] : [problem, undefined];
  }

  /** Searches until the incumbent is settled, or the meter interrupts. */
  async run(): Promise<void> {
    const { firstUnit, unitPerEntry } = this.tuning.turns;
    this.prepare();
    for (let unit = firstUnit + unitPerEntry * this.size; !this.incumbent.isSettled; unit *= 2)
      await this.takeRound(unit);
  }

  get residual(): Residual {
    return this.rest!;
  }

  get dual(): Dual {
    if (!this.relaxed) {
      this.meter.roster.run(RELAXATION, () => {
        this.relaxed = relaxResidual(this.residual, this);
        this.incumbent.prove(this.relaxed.bound);
        // Next to nothing can be fixed until the incumbent is near the bound.
        this.fixedAt = Math.abs(this.relaxed.bound) / 2;
      });
    }
    return this.relaxed!;
  }

  narrow(model: Model): void {
    this.model = model;
  }

  restrictTo(rest: Residual | undefined): void {
    this.relaxed = undefined;
    this.adopt(rest);
  }

  async solve(view: View, work: number, target = -Infinity): Promise<Result> {
    const { incumbent, meter, tuning } = this;
    const { model, offset } = view;
    const own = Incumbent.of(model, tuning.views.epsilonShare * incumbent.epsilon).seekAtLeast(target - offset);
    const search = this.inner(model, own, withoutHighs(this.strategy));
    let ways: number[] | undefined;
    try {
      // Recognition is not cut short by the work, but ends this solve alone if it runs out of memory.
      if (!own.isSettled && meter.attempt(Infinity, () => search.recognize()) === 'done' && !own.isSettled)
        await meter.attemptAsync(work + tuning.views.workPerEntry * entryCountOf(model), () => search.run());
    } finally {
      if (!own.isSettled && target === -Infinity) firstPass(model, own, tuning);
      if ((ways = own.ways && view.lift(own.ways))) incumbent.offer(view.original, ways);
    }
    return { ways, bound: offset + own.bound, isSettled: own.isSettled };
  }

  async searchWith(limits: Model['limits'], onRefusal: () => void): Promise<void> {
    const residual = this.residual.withNumbers({ limits });
    const incumbent = this.incumbent.through(relaxedTo(this.residual.model, residual.model), onRefusal);
    await new Search(residual, incumbent, this.meter, this.strategy).run();
  }

  open(view: View): (unit: number) => Promise<boolean> {
    const { schedule, tuning } = withoutHighs(this.strategy);
    // What works on any model has its turns at the original, and a plain view can do without it.
    const rest = kindOf(view.model) === 'plain' ? schedule.filter(({ technique }) => technique.kind) : schedule;
    const search = this.inner(view.model, this.incumbent.through(view), { schedule: rest, tuning });
    return async (unit) => {
      search.incumbent.catchUp();
      if (!search.incumbent.isSettled) search.prepare();
      if (!search.incumbent.isSettled) await search.takeRound(unit);
      return !search.incumbent.isSettled;
    };
  }

  shared<Value>(make: (context: Context) => Value): Value {
    if (!this.values.has(make)) this.values.set(make, make(this));
    return this.values.get(make) as Value;
  }

  /** Does what needs no turns. After an interruption it can be called again. */
  private prepare(): void {
    this.recognize();
    if (this.rest && !this.incumbent.isSettled) this.adopt(this.rest);
  }

  private async takeRound(unit: number): Promise<void> {
    this.turns ??= new Turns(this.strategy.schedule, this);
    // The exact techniques give up only when their branches no longer fit.
    if (!(await this.turns.takeRound(unit, () => this.fix()))) throw new Interruption('memory');
  }

  /** The search of a view. */
  private inner(model: Model, incumbent: Incumbent, strategy: Strategy): Search {
    const search = new Search(model, incumbent, this.meter, strategy);
    search.mayReduce = entryCountOf(model) <= this.tuning.views.mostReducedEntries;
    return search;
  }

  /** About what one pass over the problem visits. */
  private get size(): number {
    const { rest, model, tuning } = this;
    if (rest) return rest.circuit.nodeCount + rest.formula.clauses.entries.length;
    return model.time
      ? tuning.periods.entryWeight * model.time.periodCount * entryCountOf(model.time.whole)
      : entryCountOf(model);
  }

  /** Gives each component its circuit, if it has one. A reduction on the way is searched in the model's place. */
  private recognize(): void {
    const { model, meter } = this;
    if (model.capacity < 0) return this.incumbent.complete();
    if (this.rest || kindOf(model) !== 'plain') return;
    if (isPlainKnapsack(model)) {
      this.structure = { isolated: model.size.length };
      meter.roster.run(EXPANDING_CORE, () => searchPlain(model, this));
      if (this.incumbent.isSettled) return;
    }
    meter.roster.run('recognition', () => {
      const { residual, structure, reduction } = compile(model, this, this.mayReduce);
      if (reduction) [this.model, this.incumbent] = [reduction.model, this.incumbent.through(reduction, failReduction)];
      [this.rest, this.structure] = [residual, structure];
      if (!residual) this.incumbent.complete();
    });
  }

  /** After a gain, it fixes what no better selection can change. */
  private fix(): void {
    const { relaxed, incumbent } = this;
    if (!relaxed || incumbent.isSettled || relaxed.bound - incumbent.target >= this.fixedAt) return;
    this.fixedAt = relaxed.bound - incumbent.target;
    this.meter.roster.run(RELAXATION, () => this.adopt(relaxed.narrow(this.fixedAt)));
  }

  /** What the engine can take as it stands needs no other technique. */
  private adopt(rest: Residual | undefined): void {
    if (!rest || rest.capacity < 0) return this.incumbent.complete();
    this.rest = rest;
    if (rest.suitsEngine) searchCircuit(rest.toSubproblem(), this);
  }
}

function entryCountOf({ size, graph }: Model): number {
  return size.length + (graph.kind === 'digraph' ? graph.successors.entries.length : 0);
}

function failReduction(fault: string): never {
  throw new Error(`A selection of a reduced model breaks ${fault}`);
}
