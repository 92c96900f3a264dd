import type { Rule } from '../instance/instance.js';
import { floats } from '../support/arrays.js';
import type { Limit } from './model.js';

/** A rule that counts further than this is cheaper as a limit than as a clause. */
const HIGHEST_COUNT = 3;
/** Each limit has an amount for every item, so only so many rules can become one. */
const MOST_LONG_RULES = 40;
const MOST_AMOUNTS = 1e7;

/** The limits that hold a total between two numbers, but for those that no selection can break. */
export function limitsBetween(amounts: Float64Array, atLeast: number, atMost: number): Limit[] {
  let [lowest, highest] = [0, 0];
  for (let item = 0; item < amounts.length; item++) {
    if (amounts[item] < 0) lowest += amounts[item];
    else highest += amounts[item];
  }
  // Kept next to the totals that there are, what is left of a limit stays within 53 bits.
  return [
    ...(atMost < highest ? [{ amounts, most: Math.max(atMost, lowest - 1) }] : []),
    ...(atLeast > lowest
      ? [{ amounts: amounts.map((amount) => 0 - amount), most: 0 - Math.min(atLeast, highest + 1) }]
      : []),
  ];
}

/** The rules that become limits, the longest first. */
export function longRules(rules: readonly Rule[], itemCount: number): Set<Rule> {
  const isLong = ({ of, atLeast, atMost }: Rule): boolean =>
    [atLeast, atMost].some((count) => Math.min(count, of.length - count) > HIGHEST_COUNT);
  const longest = rules.filter(isLong).sort((a, b) => b.of.length - a.of.length);
  return new Set(longest.slice(0, Math.min(MOST_LONG_RULES, MOST_AMOUNTS / itemCount)));
}

/** Each item of the condition that is left out gives as much room as the rule can need. */
export function limitsOfRule({ when, of, atLeast, atMost }: Rule, itemCount: number): Limit[] {
  const sides = [
    { sign: 1, most: atMost, spare: of.length - atMost },
    { sign: -1, most: -Math.min(atLeast, of.length + 1), spare: Math.min(atLeast, of.length + 1) },
  ];
  return sides
    .filter(({ spare }) => spare > 0)
    .map(({ sign, most, spare }) => {
      const amounts = floats(itemCount);
      for (const item of of) amounts[item] = sign;
      for (const item of when) amounts[item] = spare;
      return { amounts, most: most + spare * when.length };
    });
}
