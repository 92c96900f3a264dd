// Alternatives and flips, in words.
import type { Flip, Id, SolveAnswer } from '../generated/types.js';
import { costOf, describeChange, describeCostRange, without } from '../support/changes.js';
import { listed } from '../support/words.js';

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
    const cost = costOf(answer, flip);
    if (profit === undefined) return `${act} ${describeCostRange(cost)}; no such selection was found in time.`;
    const change = { loss: best - profit, add: without(add, [id]).map(nameOf), drop: without(drop, [id]).map(nameOf) };
    const places = listed(
      moves.map(
        ({ id, to, mode }) =>
          `${nameOf(id)} to ${[to, mode].filter((part) => part !== undefined && part !== null).join(', ')}`,
      ),
      6,
    );
    const subject = cost.least === cost.most ? act : `${act} ${describeCostRange(cost)}. The best way found`;
    return `${subject} ${describeChange(change)}.${places && ` It moves ${places}.`}`;
  };
  return flips.map((flip) => `${nameOf(flip.id)} is ${chosen.has(flip.id) ? 'in' : 'out'}. ${describe(flip)}`);
}
