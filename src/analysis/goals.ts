// Goals in order, as a loop over the one search. Each goal starts from the plan of the last, and a goal that has had its turn
// becomes a limit. The fewest changes as a mere tie-breaker are instead added to the goal before them, at a weight that cannot
// outbid it, which leaves the model's structure as it is. Time that the later goals leave goes back to the earlier ones.
import type { GoalResults, StoppedBy } from '../generated/types.js';
import { restored, unitsOf, type Goal } from '../instance/goals.js';
import type { Instance, Selection } from '../instance/instance.js';
import { findViolations } from '../instance/violations.js';
import { earning, objectiveOf, reaching, type Objective } from '../model/goals.js';
import { type Model } from '../model/model.js';
import type { Translation } from '../model/translate.js';
import { heldNearPlan, solveModel, type Incumbent, type Solution, type Strategy } from '../search/index.js';
import { magnitude, sumAt } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import type { Stretch } from '../support/stretch.js';

const MOST_PASSES = 4;
/** Of the time that is left, a goal gets this share if only a tie-breaker follows it. */
const SHARE_BEFORE_TIES = 0.8;

/** Of one goal, with the sign that makes more better. */
interface Turn {
  best: number;
  bound: number;
  stoppedBy: StoppedBy;
  /** A plan that has its best. */
  ways: number[] | undefined;
}

export class Pursuit {
  /** The plan so far, and what the first goal's first search has given. */
  ways: number[] | undefined;
  first!: Solution;
  hasUsedHighs = false;
  private readonly turns: Turn[] = [];
  private readonly objectives: Objective[];
  /** The search that is going on. */
  private current?: { readonly place: number; readonly incumbent: Incumbent };

  /** `model` is that of the instance, and may have further demands. */
  constructor(
    private readonly instance: Instance,
    private readonly model: Model,
    private readonly goals: readonly Goal[],
    private readonly strategy: Strategy,
    private readonly start?: number[],
  ) {
    this.objectives = goals.map((goal) => objectiveOf(instance, model, goal));
  }

  /** What has kept it from a proof, if anything has. */
  get stoppedBy(): StoppedBy {
    return worstOf(this.turns.map(({ stoppedBy }) => stoppedBy));
  }

  get isSettled(): boolean {
    return this.turns.length > 0 && this.stoppedBy !== 'time' && this.stoppedBy !== 'cancel';
  }

  /** Of the first goal. */
  get bound(): number {
    return this.turns[0].bound;
  }

  /** The plan so far and the bound on the first goal, also in the middle of a turn. */
  get latest(): { ways: number[] | undefined; bound: number } {
    const { current, turns, objectives } = this;
    const own = current?.place === 0 ? current.incumbent.bound + objectives[0].constant : Infinity;
    return { ways: current?.incumbent.ways ?? this.ways, bound: Math.min(own, turns.at(0)?.bound ?? Infinity) };
  }

  /** It can be called again, to go on. `onProgress` hears the plan's profit, and a bound on it while that is the first goal. */
  async run(stretch: Stretch, onProgress?: (profit: number | undefined, bound?: number) => void): Promise<void> {
    for (let pass = 0; pass < MOST_PASSES && !this.isSettled && (pass === 0 || !stretch.isOver); pass++) {
      for (const [place, { total, sign }] of this.goals.entries()) {
        if (this.turns[place] && this.turns[place].stoppedBy !== 'time') continue;
        const isProfit = total === 'profit' && sign > 0;
        const later = this.goals.length - 1 - place;
        const meter = stretch
          .part(later === 1 && this.weightAt(place + 1) ? SHARE_BEFORE_TIES : 1 / (1 + later))
          .meter();
        await this.takeTurn(
          place,
          meter,
          isProfit ? (profit, bound) => onProgress?.(profit, place === 0 ? bound : undefined) : undefined,
        );
        if (!this.ways) break;
        onProgress?.(
          sumAt(this.model.profit, this.ways),
          this.goals[0].total === 'profit' && this.goals[0].sign > 0 ? this.bound : undefined,
        );
      }
    }
  }

  /** The plan in the instance's items. Throws unless it is feasible, and has the totals that the search has seen. */
  selection(translation: Translation): Selection {
    const { instance, goals, objectives, turns } = this;
    const selection = translation.restore(this.ways!);
    const agrees = (goal: Goal, place: number): boolean => {
      const value = goal.sign * unitsOf(instance, goal, selection);
      return value === this.valueOf(objectives[place]) && value <= turns[place].bound && value >= this.floorAt(place);
    };
    if (findViolations(instance, selection).length === 0 && goals.every(agrees)) return selection;
    throw new Error('The plan failed its verification');
  }

  results(): GoalResults {
    return this.goals.map((goal, place) => {
      const stated = (units: number): number => restored(this.instance, goal, goal.sign * units);
      const { best, bound } = this.turns[place];
      return { value: stated(this.valueOf(this.objectives[place])), best: stated(best), bound: stated(bound) };
    });
  }

  private async takeTurn(
    place: number,
    meter: Meter,
    onProgress?: (profit: number | undefined, bound: number) => void,
  ): Promise<void> {
    const { instance, goals, objectives, turns } = this;
    const [objective, weight] = [objectives[place], this.weightAt(place)];
    let { model } = this;
    for (let earlier = 0; earlier < place - Number(weight > 0); earlier++)
      model = reaching(model, objectives[earlier], this.floorAt(earlier));
    const amounts =
      weight > 0
        ? objective.amounts.map((own, way) => own + weight * objectives[place - 1].amounts[way])
        : objective.amounts;
    // A share of the unchanged items would say nothing of the changes.
    const epsilon = goals[place].total === 'changes' ? 0 : instance.epsilon;
    const strategy = goals[0].total === 'changes' && goals[0].sign < 0 ? heldNearPlan(this.strategy) : this.strategy;
    const solution = await solveModel(earning(model, amounts), meter, strategy, {
      epsilon,
      starts: this.startsFor(place),
      onProgress,
      onStart: (incumbent) => (this.current = { place, incumbent }),
    });
    this.current = undefined;
    this.first ??= solution;
    this.hasUsedHighs ||= solution.hasUsedHighs;
    // The plan so far has had the later goals' turns too, so only a gain replaces it.
    const gains = (goal: number): boolean =>
      !turns[goal] || this.valueOf(objectives[goal], solution.ways ?? this.ways) > turns[goal].best;
    if (gains(place) || (weight > 0 && gains(place - 1))) this.ways = solution.ways;

    let bound = solution.bound + objective.constant;
    if (weight > 0) {
      const { constant } = objectives[place - 1];
      this.record(place - 1, Math.floor(solution.bound / weight) + constant, turns[place - 1].stoppedBy);
      bound = Math.min(0, bound - weight * (turns[place - 1].best - constant));
    }
    this.record(place, bound, solution.stoppedBy);
  }

  /** The goals before the fewest changes may have led far from the start, and the way back is long. */
  private startsFor(place: number): number[][] {
    const turn = this.turns.at(place);
    const latest = turn && turn.best > this.valueOf(this.objectives[place]) ? turn.ways : this.ways;
    const wantsStart = !latest || (!turn && this.goals[place].total === 'changes');
    return [latest, wantsStart ? this.start : undefined].filter((ways) => ways !== undefined);
  }

  /** A gain changes what the later goals may choose from, so those start afresh. */
  private record(place: number, proven: number, stoppedBy: StoppedBy): void {
    const { turns } = this;
    const [before, value] = [turns.at(place), this.valueOf(this.objectives[place])];
    const { best, ways } = before && before.best >= value ? before : { best: value, ways: this.ways };
    if (best !== before?.best) turns.length = place;
    const bound = Math.min(proven, before?.bound ?? Infinity);
    turns[place] = { best, ways, bound, stoppedBy: best === bound ? 'proof' : stoppedBy };
  }

  /** The weight of the goal before, if this one only breaks its ties and the sums stay exact. Otherwise 0. */
  private weightAt(place: number): number {
    const { goals, objectives, instance } = this;
    if (
      place === 0 ||
      goals[place].total !== 'changes' ||
      goals[place].sign > 0 ||
      goals[place - 1].within > 0 ||
      instance.epsilon > 0
    )
      return 0;
    const weight = instance.baseline!.items.length + 1;
    return weight * (magnitude(objectives[place - 1].amounts) + 1) < 2 ** 52 ? weight : 0;
  }

  /** The least that a goal leaves to the later ones. */
  private floorAt(place: number): number {
    const { best } = this.turns[place];
    return best - Math.floor(this.goals[place].within * Math.abs(best) * (1 + 2 ** -50));
  }

  private valueOf({ amounts, constant }: Objective, ways = this.ways): number {
    return ways ? constant + sumAt(amounts, ways) : -Infinity;
  }
}

/** What has ended several searches, taken together. */
export function worstOf(stops: StoppedBy[]): StoppedBy {
  return (['cancel', 'time', 'memory', 'epsilon'] as const).find((stop) => stops.includes(stop)) ?? 'proof';
}
