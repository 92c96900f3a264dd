import type { Id, Rule as GivenRule } from '../generated/types.js';
import { integers } from '../support/arrays.js';
import { invalid, quote, tooMany } from '../support/errors.js';
import { counted } from '../support/words.js';
import { describeRange } from '../support/ranges.js';
import { unknownId, type FindItem } from './ids.js';
import type { Instance, Limits, Rule } from './instance.js';
import { namesOf } from './names.js';

const NO_ITEMS: number[] = [];

/** Linear. */
export function readRules(given: GivenRule[], find: FindItem, itemCount: number, { maxEdges }: Limits): Rule[] {
  if (given.length > maxEdges) throw tooMany('rules', maxEdges, 'KNAPGRAPH_MAX_EDGES');
  const idCount = given.reduce((count, rule) => count + rule.of.length + (rule.if?.length ?? 0), 0);
  if (idCount > 2 * maxEdges) throw tooMany('ids in rules', 2 * maxEdges, 'KNAPGRAPH_MAX_EDGES');
  const lastRule = integers(given.length > 0 ? itemCount : 0).fill(-1);
  return given.map(({ name, if: when, of, atLeast, atMost, lag }, rule) => {
    if (of.length === 0) throw invalid(`/rules/${rule}/of`, 'The list is empty. Name the items that the rule counts.');
    if (lag !== undefined) checkTimed(given[rule], `/rules/${rule}`);
    if (atLeast === undefined && atMost === undefined) {
      throw invalid(`/rules/${rule}`, 'The rule has no limit. Give it `atLeast`, `atMost` or both.');
    }
    if ((atLeast ?? 0) > (atMost ?? Infinity)) {
      throw invalid(
        `/rules/${rule}/atLeast`,
        `${atLeast} is above \`atMost\`, which is ${atMost}. Correct one of them.`,
      );
    }
    const itemsOf = (ids: Id[], field: string): number[] =>
      ids.map((id, place) => {
        const item = find(id);
        if (item < 0) throw unknownId(`/rules/${rule}/${field}/${place}`, id);
        if (lastRule[item] === rule)
          throw invalid(`/rules/${rule}/${field}/${place}`, `${quote(id)} is in this rule twice. Keep one.`);
        lastRule[item] = rule;
        return item;
      });
    return {
      name,
      when: when ? itemsOf(when, 'if') : NO_ITEMS,
      of: itemsOf(of, 'of'),
      atLeast: atLeast ?? 0,
      atMost: atMost ?? Infinity,
      lag,
    };
  });
}

function checkTimed({ if: when, atLeast, atMost }: GivenRule, pointer: string): void {
  const meaning = 'A rule with a lag says what must be finished before one item starts.';
  if (when?.length !== 1)
    throw invalid(`${pointer}/if`, `${meaning} Name just that item in \`if\`, or remove the lag.`);
  if (atMost !== undefined) throw invalid(`${pointer}/atMost`, `${meaning} Put \`atMost\` into a rule of its own.`);
  if (atLeast === undefined) throw invalid(`${pointer}/atLeast`, `${meaning} Say in \`atLeast\` how many must be.`);
}

export function rangeOf({ atLeast, atMost }: Rule): string {
  return describeRange({
    atLeast: atLeast > 0 || atMost === 0 || atMost === Infinity ? atLeast : undefined,
    atMost: atMost < Infinity ? atMost : undefined,
  });
}

/** A rule in words, with its name or else its pointer. */
export function describeRule(instance: Instance, index: number): string {
  const rule = instance.rules[index];
  const title = rule.name === undefined ? `the rule at /rules/${index}` : `the rule ${quote(rule.name)}`;
  const members = rule.of.length > 6 ? counted(rule.of.length, 'item') : namesOf(instance, rule.of);
  const relation =
    rule.lag === undefined || !instance.timeline
      ? 'beside'
      : rule.lag > 0
        ? `finished ${counted(rule.lag, 'period')} before the start of`
        : 'finished by the start of';
  return `${title} wants ${rangeOf(rule)} of ${members}${rule.when.length > 0 ? ` ${relation} ${namesOf(instance, rule.when)}` : ''}`;
}
