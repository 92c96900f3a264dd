// What is valid in a request, but most likely not what its sender meant.
import { flagsAt, indicesWhere } from '../support/arrays.js';
import { quote } from '../support/errors.js';
import { legible } from '../support/words.js';
import type { BudgetLimit } from './budgets.js';
import type { Instance, Operation } from './instance.js';
import { nameOf, namesOf } from './names.js';
import type { Period } from './timeline.js';

export function warningsAbout(instance: Instance, operation: Operation): string[] {
  if (operation === 'frontier' && !instance.hasSizes && instance.ids.length > 0)
    return ['No item has a size, so each counts 1, and the sizes of the curve are numbers of items.'];
  return instance.timeline && operation !== 'recognize' ? warnOfOversized(instance) : [];
}

/** The items that are too large for each period that they may go in, even if it held nothing else. O(periods × uses). */
function warnOfOversized(instance: Instance): string[] {
  const { size, exclude, timeline } = instance;
  const { periods, earliest, latest } = timeline!;
  const isExcluded = flagsAt(exclude, size.length);
  let oversized = indicesWhere(size.length, (item) => !isExcluded[item]);
  for (let period = 0; period < periods.length && oversized.length > 0; period++) {
    const { capacity, budgets } = periods[period];
    const isOver = flagsAt(budgets.flatMap(itemsOver), size.length);
    oversized = oversized.filter(
      (item) => period < earliest[item] || period > latest[item] || size[item] > capacity || isOver[item],
    );
  }
  if (oversized.length === 0) return [];
  const [first, ...others] = oversized;
  const [roomiest] = periods.slice(earliest[first], latest[first] + 1).sort((a, b) => b.room - a.room || 0);
  const rest = others.length > 0 ? ` The same holds for ${namesOf(instance, others)}.` : '';
  return [
    `${nameOf(instance, first)} fits no period, so it cannot be planned, nor can what needs it: ${causeIn(roomiest, instance, first)}.${rest} Split such an item into smaller ones, or give a period more room.`,
  ];
}

/** Those that overdraw it alone. Where some use is negative, another item may make up for them. */
function itemsOver({ items, scale: { whole }, atMost }: BudgetLimit): number[] {
  if (whole.some((amount) => amount < 0)) return [];
  return indicesWhere(items.length, (entry) => whole[entry] > atMost).map((entry) => items[entry]);
}

function causeIn({ name, capacity, room, budgets }: Period, { size, given }: Instance, item: number): string {
  if (size[item] > capacity) return `its size is ${legible(given.size[item])}, and ${quote(name)} has room for ${room}`;
  const budget = budgets.find((own) => itemsOver(own).includes(item))!;
  const use = budget.scale.restore(budget.scale.whole[budget.items.indexOf(item)]);
  return `it uses ${legible(use)} of ${quote(budget.name)}, and ${quote(name)} allows ${budget.given.atMost}`;
}
