// A request with one of its limits eased.
import type { Budgets, ExplainRequest, Margin, Period } from '../generated/types.js';
import { tidy } from '../support/decimal.js';
import { invalid, quote } from '../support/errors.js';
import { suggest } from './suggest.js';
import { periodNamed } from './timeline.js';

const MOST_MARGINS = 200;

type Limited = Pick<Period, 'capacity' | 'budgets'>;

export function checkMargins(request: ExplainRequest): void {
  const { margins = [], periods = [] } = request;
  if (margins.length > MOST_MARGINS)
    throw invalid('/margins', `There are ${margins.length} margins. Ask for at most ${MOST_MARGINS} at once.`);
  margins.forEach(({ budget, period }, place) => {
    const pointer = `/margins/${place}`;
    if (period !== undefined && periods.length === 0)
      throw invalid(`${pointer}/period`, 'It is for a plan over periods. Add `periods`, or remove it.');
    const holders: Limited[] =
      period === undefined ? [request, ...periods] : [periods[periodNamed(periods, period, `${pointer}/period`)]];
    const where = period === undefined ? '' : ` in ${quote(period)}`;
    const names = [...new Set(holders.flatMap(({ budgets = {} }) => Object.keys(budgets)))];
    if (budget === undefined && holders.every(({ capacity }) => capacity === undefined))
      throw invalid(pointer, `There is no capacity${where}. Name a \`budget\`, or remove this margin.`);
    if (budget !== undefined && !names.includes(budget))
      throw invalid(
        `${pointer}/budget`,
        `There is no budget ${quote(budget)}${where}. ${names.length > 0 ? suggest(budget, names) : 'Remove this margin.'}`,
      );
  });
}

/** Undefined if a budget's floor would be above its ceiling. */
export function eased(request: ExplainRequest, { budget, period, by }: Margin): ExplainRequest | undefined {
  let isPossible = true;
  const moved = (limit: number | undefined, change: number): number | undefined =>
    limit === undefined ? limit : tidy(limit + change, Math.abs(limit) + Math.abs(change));
  const ease = <Holder extends Limited>(holder: Holder): Holder => {
    if (budget === undefined) return { ...holder, capacity: moved(holder.capacity, by) };
    if (!Object.hasOwn(holder.budgets ?? {}, budget)) return holder;
    const { atLeast, atMost } = holder.budgets![budget];
    const range: Budgets[string] = { atLeast: moved(atLeast, -by), atMost: moved(atMost, by) };
    isPossible &&= !(range.atLeast! > range.atMost!);
    return { ...holder, budgets: { ...holder.budgets, [budget]: range } };
  };
  const periods = request.periods?.map((own) =>
    period === undefined || `${period}` === `${own.name}` ? ease(own) : own,
  );
  const result = { ...(period === undefined ? ease(request) : request), periods };
  return isPossible && ![result, ...(periods ?? [])].some(({ capacity = 0 }) => capacity < 0) ? result : undefined;
}
