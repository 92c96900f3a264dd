// Alternatives and flips, in words.
import type { Flip, Id, Margin, SolveAnswer } from '../generated/types.js';
import {
  costOf,
  describeChange,
  describeCostRange,
  describeGoalShift,
  describeMove,
  describePlace,
  isByGoals,
  without,
} from '../support/changes.js';
import { legible, listed } from '../support/words.js';

type NameOf = (id: Id) => string;

export function describeAlternatives(
  { alternatives = [], selected = [], profit = 0 }: SolveAnswer,
  nameOf: NameOf,
): string[] {
  return alternatives.map((other, place) => {
    const [add, drop] = [without(other.selected, selected).map(nameOf), without(selected, other.selected).map(nameOf)];
    const proof = other.status === 'optimal' ? '' : ' Better ones may be missing.';
    return `${place + 2}. Profit ${other.profit}: it ${describeChange({ loss: profit - other.profit, add, drop })}.${proof}`;
  });
}

export function describeFlips(answer: SolveAnswer, nameOf: NameOf): string[] {
  const { flips = [], selected, profit: best = 0 } = answer;
  const chosen = new Set(selected);
  const describe = (flip: Flip): string => {
    const { id, status, profit, add = [], drop = [], moves = [], reason } = flip;
    const act = chosen.has(id) ? 'Leaving it out' : 'Putting it in';
    if (status === 'infeasible') return `${act} is impossible. ${reason}`;
    if (isByGoals(answer)) return `${act} ${describeGoalShift(answer, flip)}.`;
    const cost = costOf(answer, flip);
    if (profit === undefined) return `${act} ${describeCostRange(cost)}; no such selection was found in time.`;
    const change = { loss: best - profit, add: without(add, [id]).map(nameOf), drop: without(drop, [id]).map(nameOf) };
    const places = listed(
      moves.map(({ id, to, mode }) => `${nameOf(id)} to ${describePlace({ period: to, mode })}`),
      6,
    );
    const subject = cost.least === cost.most ? act : `${act} ${describeCostRange(cost)}. The best way found`;
    return `${subject} ${describeChange(change)}.${places && ` It moves ${places}.`}`;
  };
  return flips.map((flip) => `${nameOf(flip.id)} is ${chosen.has(flip.id) ? 'in' : 'out'}. ${describe(flip)}`);
}

export function describeGoals({ goals = [] }: SolveAnswer, names: string[]): string[] {
  return goals.map(({ value, best, bound }, place) => {
    const proof = best === bound ? 'which is proven best' : `and nothing can beat ${legible(bound)}`;
    return `${names[place]}: ${legible(value)}${value === best ? '' : `. Its own turn found ${legible(best)}`}, ${proof}.`;
  });
}

export function describeChanges({ changes = [] }: SolveAnswer, nameOf: NameOf): string[] {
  return changes.map(
    (change) => `${nameOf(change.id)} is ${describeMove(change)}${change.to ? ` to ${describePlace(change.to)}` : ''}.`,
  );
}

export function describeShortfalls({ shortfalls = [] }: SolveAnswer): string[] {
  return shortfalls.map(
    (own) => `Ease ${limitIn(own)} by ${legible(own.by)}${own.status === 'optimal' ? '' : ', or maybe less'}.`,
  );
}

export function describeMargins(answer: SolveAnswer): string[] {
  return (answer.margins ?? []).map((margin) => {
    const subject = `Easing ${limitIn(margin)} by ${legible(margin.by)}`;
    if (margin.status === 'infeasible') return `${subject} leaves no plan.`;
    if (margin.goals || margin.profit === undefined) return `${subject} ${describeGoalShift(answer, margin)}.`;
    const doubt = margin.status === 'optimal' ? '' : `, and at most ${legible(margin.bound!)} is possible`;
    return `${subject} gives a profit of ${legible(margin.profit)}${doubt}.`;
  });
}

function limitIn({ budget, period }: Margin): string {
  return `${budget ?? 'the capacity'}${period === undefined ? '' : ` in ${period}`}`;
}
