import type { Instance, Selection } from '../instance/instance.js';
import { kindOf, type Model } from '../model/model.js';
import { hasLayers } from '../model/time/timetable.js';
import { withoutWays, type Translation, type WholeTranslation } from '../model/translate.js';
import { compile, Search, withoutHighs, type Incumbent, type Residual, type Strategy } from '../search/index.js';
import { Interruption, type Meter } from '../support/meter.js';
import { power } from '../support/power.js';

const FIRST_ALLOWANCE = 2e6;
const WORK_PER_ITEM = 300;
const ALLOWANCE_GROWTH = 4;
const BYTES_PER_ID = 40;

/** The further solves that follow an answer. They share one residual problem and one meter, and take turns by work. */
export class PostOptimalAnalysis {
  readonly tuning: Strategy['tuning'];
  private compiled?: Residual;
  private layered?: Translation;

  constructor(
    readonly instance: Instance,
    readonly translation: WholeTranslation,
    /** The answer's selection and its profit, and the bound on all selections. */
    readonly first: { selection: Selection; profit: number; bound: number },
    readonly meter: Meter,
    private readonly strategy: Strategy,
  ) {
    this.tuning = strategy.tuning;
  }

  /** The same with no ways, where way v says that item v is chosen, if the plan has layers. Otherwise it stays as it is. */
  get timeless(): Translation {
    const { time } = this.translation.model;
    return (this.layered ??= time && hasLayers(time) ? withoutWays(this.translation, this.meter) : this.translation);
  }

  /** The whole of that, unless it is a network. It is not reduced, so that each item can still be decided on its own. */
  get whole(): Residual | undefined {
    const { model } = this.timeless;
    return kindOf(model) === 'plain' ? (this.compiled ??= compile(model, this, false).residual) : undefined;
  }

  allowanceIn(round: number): number {
    return (FIRST_ALLOWANCE + WORK_PER_ITEM * this.instance.ids.length) * power(ALLOWANCE_GROWTH, round);
  }

  /** Counts the memory of so many more ids in the answer. */
  holdIds(count: number): void {
    this.meter.hold(BYTES_PER_ID * count);
  }

  /** One turn at a part of the whole. */
  async searchPart(part: Residual | undefined, incumbent: Incumbent, round: number): Promise<void> {
    if (part) await this.search(part, incumbent, round);
    else incumbent.complete();
  }

  /** One turn at a model. */
  async search(problem: Model | Residual, incumbent: Incumbent, round: number): Promise<void> {
    const search = new Search(problem, incumbent, this.meter, withoutHighs(this.strategy));
    if ((await this.meter.attemptAsync(this.allowanceIn(round), () => search.run())) === 'memory')
      throw new Interruption('memory');
  }
}
