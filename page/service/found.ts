// A plan that was found, and what is proven about it. A search for a steady plan has more goals than the planner has set, so its
// status says nothing of whether the plan is the best. That is judged here, by the planner's goals alone.
import type { Goal, GoalResults, SolveAnswer, SolveRequest } from '../../src/generated/types.js';
import { tidy } from '../../src/support/decimal.js';
import { MOST_PROFIT, totalOf } from '../state/index.js';

/** What is to be planned. */
export interface Inquiry {
  readonly request: SolveRequest;
  /** The place of the main goal, and the percentage of it that steadiness may cost. */
  readonly main: number;
  readonly steadiness: number;
}

export interface Found extends Inquiry {
  /** As if it answered `request` itself. */
  readonly answer: SolveAnswer;
  /** By goal. */
  readonly totals: number[];
  /** For as many of the first goals as a search has had in their own order. */
  readonly results: GoalResults;
  /** Whether a longer search could tell no more. */
  readonly isFinal: boolean;
}

export function goalsIn({ request }: Inquiry): Goal[] {
  return request.goals ?? [MOST_PROFIT];
}

/** `asked` are the goals that gave the answer. */
export function foundOf(inquiry: Inquiry, answer: SolveAnswer, asked = goalsIn(inquiry)): Found {
  const { request, main, steadiness } = inquiry;
  const { profit, bound, selected, stoppedBy, status } = answer;
  const goals = goalsIn(inquiry);
  const isPlain = goals.every((goal, place) => asked[place] === goal);
  const isFinal = status === 'infeasible' || (isPlain && stoppedBy !== 'time' && stoppedBy !== 'cancel');
  if (!selected) return { request, main, steadiness, answer, totals: [], results: [], isFinal };
  const all = answer.goals ?? [{ value: profit!, best: profit!, bound: bound! }];
  const places = goals.map((goal) => asked.map(totalOf).indexOf(totalOf(goal)));
  const totals = places.map((place) => all[place].value);
  const inOrder = places.findIndex((place, own) => place !== own);
  return withResults(
    { request, main, steadiness, answer, totals, results: [], isFinal },
    all.slice(0, inOrder < 0 ? goals.length : inOrder),
  );
}

/** The plan with what a search has proven. It is the best if each goal's best is proven, and it has that or may fall short. */
export function withResults(found: Found, proven: GoalResults, isBest?: boolean): Found {
  const { request, answer, totals, main } = found;
  const goals = goalsIn(found);
  const results = proven.map((result, place) => ({ ...result, value: totals[place] }));
  const hasAll = results.length === goals.length;
  const hasBest =
    isBest ?? results.every(({ value, best }, place) => value === best || (goals[place].within && place !== main));
  const isProven = hasAll && hasBest && results.every(({ best, bound }) => best === bound);
  return {
    ...found,
    results,
    isFinal: found.isFinal || isProven,
    answer: {
      ...answer,
      status: isProven ? 'optimal' : 'feasible',
      bound: request.goals ? undefined : results.at(0)?.bound,
      goals: request.goals && hasAll ? results : undefined,
      gap: undefined,
      changes: undefined,
    },
  };
}

/** What no plan beats in the main goal, if that is known. */
export function boundOf({ results, main }: Found): number | undefined {
  return results.slice(0, main).every(({ best, bound }) => best === bound) ? results.at(main)?.bound : undefined;
}

type Totalled = Pick<Found, 'totals'> & { readonly answer?: Pick<SolveAnswer, 'tolerance'> };

/** How much better the second plan meets a goal. What rounding alone can explain counts as nothing. */
export function gainOf(from: Found, to: Totalled, place = from.main, own = place): number {
  const [before, after, goal] = [from.totals[place], to.totals[own], goalsIn(from)[place]];
  const noise =
    totalOf(goal) === 'profit' ? (from.answer.tolerance?.profit ?? 0) + (to.answer?.tolerance?.profit ?? 0) : 0;
  const rise = tidy(after - before, Math.abs(before) + Math.abs(after));
  return Math.abs(rise) <= noise ? 0 : goal.maximize ? rise : -rise;
}

/** The place of the first goal in which `other` is the better plan, if it is. */
export function leadOf(other: Found, found: Found): number | undefined {
  const goals = goalsIn(found);
  for (const [place, { within }] of goals.entries()) {
    if (within && place < goals.length - 1) {
      const best = other.results.at(place)?.best ?? other.totals[place];
      if (gainOf(found, { totals: [best] }, place, 0) > within * Math.abs(best)) return place;
    } else if (gainOf(found, other, place) !== 0) return gainOf(found, other, place) > 0 ? place : undefined;
  }
  return undefined;
}
