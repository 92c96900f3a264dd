// How another plan differs from the one on the screen.
import { describeChange } from '../../src/support/changes.js';
import { counted, listed } from '../../src/support/words.js';
import type { Trial } from '../parts/desk.js';
import { gainOf } from '../service/found.js';
import type { Planned } from '../service/use-outcome.js';
import { differencesOf, type Chosen } from '../state/index.js';
import { describeClash } from './clash.js';
import { goalMeasuresOf, namesIn } from './measures.js';

type Other = Parameters<typeof gainOf>[1];

/** "costs 5 in Value and displaces “Search”. It moves 2 items", apart from the item `about`. */
export function describeOther(planned: Planned, other: Other, chosen: Chosen, about?: string): string {
  const { read, answer, main, totals } = planned;
  const [name, measures] = [namesIn(read), goalMeasuresOf(read)];
  const differences = differencesOf(answer, chosen).filter(({ id }) => id !== about);
  const namesWithout = (side: 'from' | 'to'): string[] =>
    differences.filter((own) => !own[side]).map(({ id }) => `“${name(id)}”`);
  const change = { loss: -gainOf(planned, other), add: namesWithout('from'), drop: namesWithout('to') };
  const movedCount = differences.length - change.add.length - change.drop.length;
  return [
    describeChange(change, 4, measures[main].show, `in ${measures[main].name}`),
    ...(movedCount > 0 ? [`It moves ${counted(movedCount, 'item')}`] : []),
    ...measures.flatMap(({ name, show, sign }, place) =>
      place < main && gainOf(planned, other, place) !== 0
        ? `It has ${show(sign * other.totals[place])} in ${name}, in place of ${show(sign * totals[place])}`
        : [],
    ),
  ].join('. ');
}

/** The cost is that of the plan which the pin gives. Only where both plans are the best is there no cheaper way. */
export function describeTrial(planned: Planned, { pin, found }: Trial): string {
  const act = pin.side === 'in' ? 'Putting it in' : 'Leaving it out';
  const { status, clash = [] } = found.answer;
  if (status === 'unknown') return `${act} has no plan that was found in time.`;
  if (status === 'infeasible') {
    const others = describeClash(planned.read, found.request, [...planned.question.pins, pin], clash).filter(
      (own) => own.pin !== pin,
    );
    return `${act} is impossible.${
      others.length > 0
        ? ` It clashes with this: ${listed(
            others.map(({ text }) => `${text}.`),
            4,
          ).replaceAll('., ', '. ')}`
        : ''
    }`;
  }
  const doubt =
    status === 'optimal' && planned.answer.status === 'optimal'
      ? ''
      : ' That is what a pin gives, and is not proven to be the least it can cost.';
  return `${act} ${describeOther(planned, found, found.answer, pin.id)}.${doubt}`;
}
