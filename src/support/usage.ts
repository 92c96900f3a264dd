// How much of each limit a plan uses, worked out from the request and its answer. The page and the workbook show it.
import type { Budgets, SolveAnswer, SolveRequest, Used } from '../generated/types.js';
import { tidy } from './decimal.js';
import type { Range } from './ranges.js';

export interface Usage {
  readonly kind: 'capacity' | 'budget' | 'rule';
  readonly name: string;
  /** Undefined for a limit on the whole plan. */
  readonly period?: string;
  readonly range: Range;
  /** Undefined if there is no plan. */
  readonly total: number | undefined;
}

/** The capacities, the budgets, and the rules that have a name and always apply. Linear. */
export function usageOf(request: SolveRequest, answer: SolveAnswer): Usage[] {
  const chosen = new Set(answer.selected?.map(String));
  const counts = (request.rules ?? [])
    .filter((rule) => rule.name && !rule.if?.length)
    .map(({ name, of, atLeast, atMost }): Usage => {
      const total = answer.selected && [...new Set(of.map(String))].filter((id) => chosen.has(id)).length;
      return { kind: 'rule', name: name!, range: { atLeast, atMost }, total };
    });
  let carried = 0;
  const inPeriods = (request.periods ?? []).flatMap(({ name, capacity, budgets }, period) => {
    const totals = answer.periods?.[period];
    const room = capacity === undefined ? undefined : tidy(capacity + carried);
    if (request.carryOver && totals) carried = room! - totals.size;
    return amountsOf(room, budgets, totals).map((usage) => ({ ...usage, period: `${name}` }));
  });
  return [...amountsOf(request.capacity, request.budgets, answer), ...counts, ...inPeriods];
}

function amountsOf(atMost?: number, budgets: Budgets = {}, totals?: { size?: number; used?: Used }): Usage[] {
  const capacity: Usage = { kind: 'capacity', name: 'Capacity', range: { atMost }, total: totals?.size };
  return [
    ...(atMost === undefined ? [] : [capacity]),
    ...Object.entries(budgets).map(([name, range]): Usage => ({
      kind: 'budget',
      name,
      range,
      total: totals?.used?.[name],
    })),
  ];
}
