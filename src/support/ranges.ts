export interface Range {
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** "at most 20", "exactly 5", "5 to 20". */
export function describeRange({ atLeast, atMost }: Range, write: (limit: number) => string = String): string {
  if (atMost === undefined) return `at least ${write(atLeast!)}`;
  if (atLeast === undefined) return `at most ${write(atMost)}`;
  return atLeast === atMost ? `exactly ${write(atMost)}` : `${write(atLeast)} to ${write(atMost)}`;
}

/** A total as a share of the upper limit, or the lower limit as a share of the total. Near 1, the range binds. */
export function shareOf(total: number, { atLeast = NaN, atMost = NaN }: Range): number {
  const closeness = (limit: number): number =>
    total === limit ? 1 : Math.min(Math.abs(total / limit), Math.abs(limit / total)) * Number(total * limit > 0) || 0;
  return Math.max(closeness(atLeast), closeness(atMost));
}

/** So many limits are shown one by one. */
const MOST_SHOWN = 100;

/** All the limits, or of very many those that bind most, in their order. */
export function tightest<Limit>(limits: Limit[], share: (limit: Limit) => number): Limit[] {
  const kept = new Set(limits.toSorted((a, b) => share(b) - share(a)).slice(0, MOST_SHOWN));
  return limits.filter((limit) => kept.has(limit));
}
