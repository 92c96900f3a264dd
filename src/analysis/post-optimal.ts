import type { Residual } from '../search/lagrangian/residual.js';
import type { Incumbent } from '../search/incumbent.js';
import type { Instance, Selection } from '../instance/instance.js';
import type { Model } from '../model/model.js';
import { isNetwork } from '../model/network.js';
import type { Translation } from '../model/translate.js';
import { Interruption, type Meter } from '../support/meter.js';
import { optimize, optimizeModel, withoutHighs, type Techniques } from '../solver/optimize.js';
import { searchPeriods } from '../solver/periods/search.js';
import { makePlan } from '../search/lagrangian/compile.js';
import type { Problem } from '../solver/problem.js';

const FIRST_ALLOWANCE = 2e6;
const WORK_PER_ITEM = 300;
const ALLOWANCE_GROWTH = 4;
const BYTES_PER_ID = 40;

/** The further solves that follow an answer. They share one plan and one meter, and take turns by work. */
export class PostOptimalAnalysis {
  private plan?: Residual;
  private translated?: Translation;

  constructor(
    readonly instance: Instance,
    readonly problem: Problem,
    /** The answer's selection and its profit, and the bound on all selections. */
    readonly first: { selection: Selection; profit: number; bound: number },
    readonly meter: Meter,
    private readonly techniques: Techniques,
  ) {}

  get translation(): Translation {
    return (this.translated ??= this.problem.translate(this.meter));
  }

  /** Whether the problem is best searched as `whole`. A plan over periods is not, and a network cannot be. */
  get hasResidual(): boolean {
    return !this.problem.timetable && !isNetwork(this.translation.model);
  }

  /** The whole problem. It is not reduced, so that each item can still be decided on its own. */
  get whole(): Residual {
    return (this.plan ??= makePlan(this.translation.model, this.techniques, this.meter, false).residual!);
  }

  allowanceIn(round: number): number {
    return (FIRST_ALLOWANCE + WORK_PER_ITEM * this.instance.ids.length) * ALLOWANCE_GROWTH ** round;
  }

  /** Counts the memory of so many more ids in the answer. */
  holdIds(count: number): void {
    this.meter.hold(BYTES_PER_ID * count);
  }

  /** One turn at a part of the whole. */
  search(part: Residual | undefined, incumbent: Incumbent, round: number): Promise<void> {
    return this.takeTurn(round, (techniques) => optimize(part, incumbent, this.meter, { techniques }));
  }

  /** The same for a model of the translation's items. */
  searchModel(model: Model, incumbent: Incumbent, round: number): Promise<void> {
    return this.takeTurn(round, (techniques) => optimizeModel(model, incumbent, this.meter, { techniques }));
  }

  /** One turn at the selections that take an item (`value` 1) or leave it out, where there is no residual problem. */
  searchWith(item: number, value: number, incumbent: Incumbent, round: number): Promise<void> {
    const {
      problem: { timetable },
      meter,
    } = this;
    const list = value ? 'include' : 'exclude';
    const decided = (model: Model): Model => ({ ...model, [list]: [...model[list], item] });
    if (!timetable) return this.searchModel(decided(this.translation.model), incumbent, round);
    const whole = decided(timetable.whole);
    return this.takeTurn(round, (techniques) => searchPeriods({ ...timetable, whole }, incumbent, meter, techniques));
  }

  private async takeTurn(round: number, search: (techniques: Techniques) => Promise<void>): Promise<void> {
    const outcome = await this.meter.attemptAsync(this.allowanceIn(round), () => search(withoutHighs(this.techniques)));
    if (outcome === 'memory') throw new Interruption('memory');
  }
}
