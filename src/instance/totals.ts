import type { PeriodTotals, Used } from '../generated/types.js';
import { floats, integers, weightedSum } from '../support/arrays.js';
import { dot } from '../support/sparse.js';
import type { BudgetLimit } from './budgets.js';
import type { Instance, Selection } from './instance.js';
import { durationOf, modesOf, stagesOf, totalsByMode } from './modes.js';

/** The totals as the caller would write them. */
export function totalsOf(
  instance: Instance,
  selection: Selection,
): { profit: number; size: number; used?: Used; periods?: PeriodTotals } {
  const { capacity, size, sizeScale, profitScale, given, budgets, timeline, modes } = instance;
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
    size:
      !modes && items.some(isBeyondScale)
        ? weightedSum(given.size, items, copies)
        : sizeScale.restore(sizeOf(instance, selection)),
    ...describeUses(budgets, usesOf(instance, selection)),
    ...(periods && { periods }),
  };
}

/** The last period of a chosen item, which may be past the plan's. */
export function lastPeriodOf({ modes }: Instance, selection: Selection, item: number): number {
  return selection.placed![item] + (modes ? durationOf(modes, selection.modes![item]) - 1 : 0);
}

/** These items, each in its smallest mode. */
export function smallestWith({ modes, size }: Instance, items: readonly number[]): Selection {
  if (!modes) return { items };
  const totals = totalsByMode(modes, size);
  const smallest = (item: number): number =>
    modesOf(modes, item).reduce((best, mode) => (totals[mode] < totals[best] ? mode : best));
  return { items, modes: modes.first.subarray(1).map((_, item) => smallest(item)) };
}

/** In the units of the sizes' scale. */
export function sizeOf(instance: Instance, selection: Selection): number {
  return weightedSum(instance.size, stagesIn(instance, selection), selection.copies);
}

/** In the units of the profit's scale. */
export function profitOf(instance: Instance, selection: Selection): number {
  const { items, copies, placed, modes } = selection;
  if (instance.timeline && placed) return items.reduce((sum, item) => sum + gainOf(instance, selection, item), 0);
  return weightedSum(instance.profit, modes ? items.map((item) => modes[item]) : items, copies);
}

/** By budget: what a selection uses of it, in the units of its scale. */
export function usesOf(instance: Instance, selection: Selection): number[] {
  const { budgets, size } = instance;
  if (budgets.length === 0) return [];
  const taken = floats(size.length);
  for (const stage of stagesIn(instance, selection)) taken[stage] = selection.copies?.[stage] ?? 1;
  return budgets.map(({ stages, scale }) => dot({ indices: stages, values: scale.whole }, taken));
}

/** By period: the totals of what is done in it, and by budget of that period what is used, all in their scales' units. */
export function periodUnitsOf(
  instance: Instance,
  selection: Selection,
): { profit: number; size: number; uses: number[] }[] {
  const { size, timeline, modes } = instance;
  const { length } = timeline!.periods;
  // One more period stands for what is not done within the plan.
  const [profits, sizes, periodOf] = [floats(length + 1), floats(length + 1), integers(size.length).fill(length)];
  for (const item of selection.items) {
    profits[Math.min(length, lastPeriodOf(instance, selection, item))] += gainOf(instance, selection, item);
    stagesOf(modes, selection.modes?.[item] ?? item).forEach((stage, offset) => {
      periodOf[stage] = Math.min(length, selection.placed![item] + offset);
      sizes[periodOf[stage]] += size[stage];
    });
  }
  const usesByName = new Map<string, Float64Array>();
  const usesIn = (period: number, { name, stages, scale }: BudgetLimit): number => {
    if (!usesByName.has(name)) {
      const uses = floats(length + 1);
      stages.forEach((stage, entry) => (uses[periodOf[stage]] += scale.whole[entry]));
      usesByName.set(name, uses);
    }
    return usesByName.get(name)![period];
  };
  return timeline!.periods.map(({ budgets }, period) => ({
    profit: profits[period],
    size: sizes[period],
    uses: budgets.map((budget) => usesIn(period, budget)),
  }));
}

/** An item that does not finish within the plan earns nothing. */
function gainOf(instance: Instance, selection: Selection, item: number): number {
  const { timeline, profit } = instance;
  return (
    timeline!.gain[lastPeriodOf(instance, selection, item) * profit.length + (selection.modes?.[item] ?? item)] ?? 0
  );
}

function stagesIn({ modes }: Instance, selection: Selection): readonly number[] {
  return modes ? selection.items.flatMap((item) => stagesOf(modes, selection.modes![item])) : selection.items;
}

function describeUses(budgets: readonly BudgetLimit[], uses: number[]): { used?: Used } {
  if (budgets.length === 0) return {};
  return { used: Object.fromEntries(budgets.map(({ name, scale }, place) => [name, scale.restore(uses[place])])) };
}
