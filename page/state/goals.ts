// The planner's goals, and where the fewest changes stand among them.
import type { Goal, ReadAnswer, SolveRequest } from '../../src/generated/types.js';

export const MOST_GOALS = 5;
/** In percent of the main goal. */
export const [USUAL_STEADINESS, AT_ANY_COST] = [1, 100];
export const MOST_PROFIT: Goal = { maximize: 'profit' };
export const FEWEST_CHANGES: Goal = { minimize: 'changes' };

type Posed = Pick<ReadAnswer, 'request' | 'stated'>;

export function totalOf({ maximize, minimize }: Goal): string {
  return (maximize ?? minimize)!;
}

/** The name of the budget that it adds up, if it does. */
export function budgetOf(goal: Goal): string {
  return totalOf(goal).replace(/^uses\./, '');
}

/** A table's value is always a goal, if only the last. */
export function goalsOf({ request, stated }: Posed): Goal[] {
  const { goals = [] } = request ?? {};
  const lacksValue = stated ? goals.length < MOST_GOALS && !goals.map(totalOf).includes('profit') : goals.length === 0;
  return lacksValue ? [...goals, MOST_PROFIT] : goals;
}

/** The place of the goal that a plan is told by, and that steadiness may cost some of. Must-haves are never traded. */
export function mainGoalOf(posed: Posed): number {
  const goals = goalsOf(posed);
  const isAmount = (goal: Goal, place: number): boolean =>
    posed.stated ? !posed.stated.goals.at(place)?.where : ['profit', 'size'].includes(totalOf(goal));
  const place = goals.findIndex((goal, own) => !goal.within && totalOf(goal) !== 'changes' && isAmount(goal, own));
  return place < 0 ? goals.length - 1 : place;
}

/** Such a request is about its own baseline, which the plan on the screen must not replace. */
export function countsOwnChanges({ goals = [], baseline }: SolveRequest): boolean {
  return baseline?.maxChanges !== undefined || goals.map(totalOf).includes('changes');
}

/** The goals with the fewest changes among them. Those come last, or not at all, where there is no room for more goals. */
export function steadyGoals(goals: Goal[], main: number, steadiness: number): Goal[] {
  const leeway = steadiness < AT_ANY_COST ? [{ ...goals[main], within: steadiness / 100 }] : [];
  const steady = goals.toSpliced(main, 0, ...leeway, FEWEST_CHANGES);
  return steadiness > 0 && steady.length <= MOST_GOALS ? steady : [...goals, FEWEST_CHANGES].slice(0, MOST_GOALS);
}
