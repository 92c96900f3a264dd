import type { Rule } from '../instance/instance.js';
import type { Sparse } from '../support/sparse.js';
import type { Limit } from './model.js';

/** A rule that counts further than this is cheaper as a limit than as a clause. */
const HIGHEST_COUNT = 3;
/** Each limit takes a pass over all items at every branch, so only so many rules can become one. */
const MOST_LONG_RULES = 40;
const MOST_VISITS = 1e7;

/** The limits that hold a total between two numbers, but for those that no selection can break. */
export function limitsBetween(amounts: Sparse, atLeast: number, atMost: number, origin?: string): Limit[] {
  let [lowest, highest] = [0, 0];
  for (const amount of amounts.values) {
    if (amount < 0) lowest += amount;
    else highest += amount;
  }
  // Kept next to the totals that there are, what is left of a limit stays within 53 bits.
  return [
    ...(atMost < highest ? [{ amounts, most: Math.max(atMost, lowest - 1), origin }] : []),
    ...(atLeast > lowest
      ? [
          {
            amounts: { ...amounts, values: amounts.values.map((amount) => 0 - amount) },
            most: 0 - Math.min(atLeast, highest + 1),
            origin,
          },
        ]
      : []),
  ];
}

/** The rules that become limits, the longest first. */
export function longRules(rules: readonly Rule[], itemCount: number): Set<Rule> {
  const isLong = ({ of, atLeast, atMost }: Rule): boolean =>
    [atLeast, atMost].some((count) => Math.min(count, of.length - count) > HIGHEST_COUNT);
  const longest = rules.filter(isLong).sort((a, b) => b.of.length - a.of.length);
  return new Set(longest.slice(0, Math.min(MOST_LONG_RULES, MOST_VISITS / itemCount)));
}

/** Each item of the condition that is left out gives as much room as the rule can need. */
export function limitsOfRule({ when, of, atLeast, atMost }: Rule, origin?: string): Limit[] {
  const sides = [
    { sign: 1, most: atMost, spare: of.length - atMost },
    { sign: -1, most: -Math.min(atLeast, of.length + 1), spare: Math.min(atLeast, of.length + 1) },
  ];
  return sides
    .filter(({ spare }) => spare > 0)
    .map(({ sign, most, spare }) => {
      const indices = Int32Array.from([...of, ...when]);
      const values = Float64Array.from(indices, (_, entry) => (entry < of.length ? sign : spare));
      return { amounts: { indices, values }, most: most + spare * when.length, origin };
    });
}
