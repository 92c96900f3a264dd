import type { Residual } from '../../search/problem/residual.js';
import type { Incumbent } from '../../search/problem/incumbent.js';
import type { Instance, Selection } from '../../instance/instance.js';
import type { Translation } from '../../model/translate.js';
import { Interruption, type Meter } from '../../support/meter.js';
import { optimize, withoutHighs, type Techniques } from '../optimize.js';
import { makePlan } from '../plan.js';

const FIRST_ALLOWANCE = 2e6;
const WORK_PER_ITEM = 300;
const ALLOWANCE_GROWTH = 4;
const BYTES_PER_ID = 40;

/** The further solves that follow an answer. They share one plan and one meter, and take turns by work. */
export class PostOptimalAnalysis {
  private plan?: Residual;

  constructor(
    readonly instance: Instance,
    readonly translation: Translation,
    /** The answer's selection and its profit, and the bound on all selections. */
    readonly first: { selection: Selection; profit: number; bound: number },
    readonly meter: Meter,
    private readonly techniques: Techniques,
  ) {}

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

  /** One turn at a part. */
  async search(part: Residual | undefined, incumbent: Incumbent, round: number): Promise<void> {
    const allowance = this.allowanceIn(round);
    const settings = { techniques: withoutHighs(this.techniques) };
    const outcome = await this.meter.attemptAsync(allowance, () => optimize(part, incumbent, this.meter, settings));
    if (outcome === 'memory') throw new Interruption('memory');
  }
}
