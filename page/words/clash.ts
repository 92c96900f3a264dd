// The demands that no plan meets together, in the words of the controls.
import type { Demand, Rule, SolveRequest } from '../../src/generated/types.js';
import { describeRange } from '../../src/support/ranges.js';
import { counted, listed } from '../../src/support/words.js';
import { objectionsOf, type Pin, type Read } from '../state/index.js';
import { describeBound, named } from './limits.js';
import { namesIn } from './measures.js';
import { describePin } from './question.js';

export interface Clashing {
  readonly text: string;
  /** The pin or the limit sentence that it comes from. */
  readonly pin?: Pin;
  readonly sentence?: string;
}

export function describeRule(read: Read, rule: Rule): Clashing {
  const [own, name] = [named(read, rule.name ?? ''), namesIn(read)];
  if (own.limit) return { text: describeBound(own, rule), sentence: own.limit.text };
  const namesOf = (ids: Rule['of']): string =>
    listed(
      ids.map((id) => `“${name(id)}”`),
      6,
    );
  const subject = rule.if?.length ? `With ${namesOf(rule.if)}, the plan` : 'The plan';
  return { text: `${subject} has ${describeRange(rule)} of ${namesOf(rule.of)}` };
}

export function describeClash(read: Read, request: SolveRequest, pins: Pin[], clash: Demand[]): Clashing[] {
  const [name, objectionTo] = [namesIn(read), objectionsOf(read.request!)];
  const pinOf = new Map(pins.filter((pin) => !objectionTo(pin)).map((pin) => [pin.id, pin]));
  const describe = (demand: Demand): Clashing => {
    const { code, item = '', period, pointer } = demand;
    const [subject, pin] = [`“${name(item)}”`, pinOf.get(`${item}`)];
    if (pin && (code === 'include' || code === 'exclude' || (code === 'startsIn' && pin.period !== undefined)))
      return { text: `${subject} is pinned (${describePin(pin)})`, pin };
    switch (code) {
      case 'capacity':
      case 'budget': {
        const own = named(read, demand.name, period);
        return { text: describeBound(own, demand, period), sentence: own.limit?.text };
      }
      case 'rule':
        return describeRule(read, request.rules![Number(pointer.split('/').at(-1))]);
      case 'changes':
        return { text: `The plan has at most ${counted(request.baseline!.maxChanges!, 'change')}` };
      case 'lag':
        return { text: `An item waits ${counted(request.graph!.lag!, 'period')} for what it needs` };
      case 'earliest':
        return { text: `${subject} cannot come before ${period}` };
      case 'latest':
        return { text: `${subject} is due by ${period}` };
      case 'startsIn':
        return {
          text: `${subject} starts only in ${request.items.find(({ id }) => id === item)!.startsIn!.join(' or ')}`,
        };
      case 'include':
      case 'exclude':
        return { text: `${subject} must be ${code === 'include' ? 'in' : 'out'}` };
    }
  };
  return [...new Map(clash.map(describe).map((own) => [own.pin ?? own.text, own])).values()];
}
