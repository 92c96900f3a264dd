// What a selection adds up to. Each function is linear in the items and the uses.
import type { PeriodTotals, Used } from '../generated/types.js';
import { flagsAt, floats, weightedSum } from '../support/arrays.js';
import { dot } from '../support/sparse.js';
import type { BudgetLimit } from './budgets.js';
import type { Instance, Selection } from './instance.js';

/** The totals as the caller would write them. */
export function totalsOf(
  instance: Instance,
  selection: Selection,
): { profit: number; size: number; used?: Used; periods?: PeriodTotals } {
  const { capacity, size, sizeScale, profitScale, given, budgets, timeline } = instance;
  const { items, copies, placed } = selection;
  const isBeyondScale = (item: number): boolean =>
    size[item] > capacity && given.size[item] !== sizeScale.restore(size[item]);
  const periods =
    placed &&
    periodUnitsOf(instance, selection).map((units, period) => ({
      name: timeline!.periods[period].name,
      profit: profitScale.restore(units.profit),
      size: sizeScale.restore(units.size),
      ...describeUses(timeline!.periods[period].budgets, units.uses),
    }));
  return {
    profit: profitScale.restore(profitOf(instance, selection)),
    size: items.some(isBeyondScale)
      ? weightedSum(given.size, items, copies)
      : sizeScale.restore(weightedSum(size, items, copies)),
    ...describeUses(budgets, usesOf(instance, selection)),
    ...(periods && { periods }),
  };
}

/** In the units of the profit's scale. */
export function profitOf({ profit, timeline }: Instance, { items, copies, placed }: Selection): number {
  if (!timeline || !placed) return weightedSum(profit, items, copies);
  return items.reduce((sum, item) => sum + timeline.gain[placed[item] * profit.length + item], 0);
}

/** By budget: what a selection uses of it, in the units of its scale. */
export function usesOf({ budgets, size }: Instance, { items, copies }: Selection): number[] {
  if (budgets.length === 0) return [];
  const taken = floats(size.length);
  for (const item of items) taken[item] = copies?.[item] ?? 1;
  return budgets.map(({ items: indices, scale }) => dot({ indices, values: scale.whole }, taken));
}

/** By period: the totals of what is placed in it, and by budget of that period what is used, all in their scales' units. */
export function periodUnitsOf(
  { size, timeline }: Instance,
  { items, placed }: Selection,
): { profit: number; size: number; uses: number[] }[] {
  const { periods, gain } = timeline!;
  const [profits, sizes] = [floats(periods.length), floats(periods.length)];
  for (const item of items) {
    profits[placed![item]] += gain[placed![item] * size.length + item];
    sizes[placed![item]] += size[item];
  }
  const isChosen = flagsAt(items, size.length);
  const usesByName = new Map<string, Float64Array>();
  const usesIn = (period: number, { name, items: users, scale }: BudgetLimit): number => {
    if (!usesByName.has(name)) {
      const uses = floats(periods.length);
      users.forEach((item, entry) => (uses[placed![item]] += isChosen[item] * scale.whole[entry]));
      usesByName.set(name, uses);
    }
    return usesByName.get(name)![period];
  };
  return periods.map(({ budgets }, period) => ({
    profit: profits[period],
    size: sizes[period],
    uses: budgets.map((budget) => usesIn(period, budget)),
  }));
}

function describeUses(budgets: readonly BudgetLimit[], uses: number[]): { used?: Used } {
  if (budgets.length === 0) return {};
  return { used: Object.fromEntries(budgets.map(({ name, scale }, place) => [name, scale.restore(uses[place])])) };
}
