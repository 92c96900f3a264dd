import type { Caption, Captions, SolveAnswer, Used } from '../generated/types.js';
import { tidy } from '../support/decimal.js';
import { describeRange, shareOf, type Range } from '../support/ranges.js';
import { shown } from '../support/units.js';
import type { BudgetLimit } from './budgets.js';
import type { Instance } from './instance.js';

/** How much of one limit a selection uses. */
export interface Gauge {
  readonly name: string;
  /** Such as "18 of at most 20". */
  readonly text: string;
  /** Near 1, it binds. */
  readonly share: number;
}

/** The budgets, after the capacity if there is one. None if there are no budgets, or no selection. */
export function gaugesOf(
  { budgets, given }: Instance,
  { size, used }: Pick<SolveAnswer, 'size' | 'used'>,
  captions: Captions = {},
): Gauge[] {
  return used ? gaugesFor(given.capacity, size!, budgets, used, captions) : [];
}

/** The same by period. With `carryOver`, a period's capacity has what those before it have left. */
export function periodGaugesOf(
  { timeline }: Instance,
  { periods = [] }: Pick<SolveAnswer, 'periods'>,
  captions: Captions = {},
): Gauge[][] {
  let spent = 0;
  return periods.map(({ size, used = {} }, period) => {
    const { room, budgets } = timeline!.periods[period];
    const gauges = gaugesFor(tidy(room - spent, room), size, budgets, used, captions);
    if (timeline!.carryOver) spent += size;
    return gauges;
  });
}

function gaugesFor(
  capacity: number,
  size: number,
  budgets: readonly BudgetLimit[],
  used: Used,
  captions: Captions,
): Gauge[] {
  const gaugeOf = (name: string, total: number, range: Range, caption?: Caption): Gauge => {
    const write = (number: number): string => (caption ? shown(number, caption.unit) : `${number}`);
    return {
      name: caption?.name ?? name,
      text: `${write(total)} of ${describeRange(range, write)}`,
      share: shareOf(total, range),
    };
  };
  return [
    ...(capacity < Infinity ? [gaugeOf('capacity', size, { atMost: capacity }, captions.size)] : []),
    ...budgets.map(({ name, given }) => gaugeOf(name, used[name], given, captionOfBudget(captions, name))),
  ];
}

export function captionOfBudget({ budgets = {} }: Captions, name: string): Caption | undefined {
  return Object.hasOwn(budgets, name) ? budgets[name] : undefined;
}
