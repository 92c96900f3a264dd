// A request with one of its limits eased. The page uses this too.
import type { Budgets, Margin, Period, SolveRequest } from '../generated/types.js';
import { tidy } from './decimal.js';

export type Limited = Pick<Period, 'capacity' | 'budgets'>;

/** Undefined if a budget's floor would be above its ceiling. */
export function eased<Request extends SolveRequest>(
  request: Request,
  { budget, period, by }: Margin,
): Request | undefined {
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
