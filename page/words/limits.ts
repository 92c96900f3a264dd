// Limits and goals as sentences, in the user's headings and units.
import type { Condition, Id, Margin, StatedGoal, StatedLimit } from '../../src/generated/types.js';
import { describeRange, type Range } from '../../src/support/ranges.js';
import { plainHeading, shown } from '../../src/support/units.js';
import type { Usage } from '../../src/support/usage.js';
import type { LimitParts, Read } from '../state/index.js';
import { measureUnder, sizeOf, type Measure } from './measures.js';

/** A capacity, a budget or a rule of the request. */
export interface Named extends Measure {
  /** The sentence that it comes from. */
  readonly limit?: StatedLimit;
  /** The rows that it is about, by heading and word. */
  readonly groups: { readonly column: string; readonly word: string }[];
  /** Its name with those words. */
  readonly title: string;
}

function describeRows({ formula, column, word }: Condition): string {
  return column === undefined ? `the rows where ${formula}` : `${plainHeading(column)} ${word}`;
}

/** "Team Web has at most 8 in Points, in each period but Sprint 2". */
export function describeLimit(limit: LimitParts, subject = subjectOf(limit)): string {
  const { side, amount, shareOf, measure, periods, except } = limit;
  const what = measure ? plainHeading(measure) : amount === '1' ? 'item' : 'items';
  const link = shareOf === 'plan' ? 'of the plan’s ' : shareOf === 'all' ? 'of all ' : measure ? 'in ' : '';
  const when = except ? `each period${except.length > 0 ? ` but ${except.join(', ')}` : ''}` : periods?.join(', ');
  const verb = subject.startsWith('The rows where ') ? 'have' : 'has';
  return `${subject} ${verb} ${side} ${amount} ${link}${what}${when ? `, in ${when}` : ''}`;
}

function subjectOf({ per = [], where }: LimitParts): string {
  if (per.length === 0) return where ? describeRows(where).replace(/^the /, 'The ') : 'The plan';
  return `Each ${per.map(plainHeading).join(' and ')}${where ? `, among ${describeRows(where)},` : ''}`;
}

export function describeGoal({ direction, measure, countsChanges, where, within }: Omit<StatedGoal, 'text'>): string {
  const leeway = within ? `, within ${shown(within, '%')}` : '';
  if (where && !measure && direction === 'maximize') return `Must-haves: ${describeRows(where)}${leeway}`;
  const what = measure ? plainHeading(measure) : countsChanges ? 'changes' : 'items';
  const most = direction === 'maximize' ? 'Most' : measure ? 'Least' : 'Fewest';
  return `${most} ${what}${where ? ` in ${describeRows(where)}` : ''}${leeway}`;
}

/** With no name, it is the capacity. One budget can come from several sentences, each for other periods. */
export function named(read: Read, name: string | undefined, period?: Id): Named {
  if (name === undefined) return { ...sizeOf(read), groups: [], title: sizeOf(read).name };
  const all = read.stated?.limits.filter(({ groups }) => groups.some((group) => group.name === name)) ?? [];
  const limit = all.find(({ periods }) => periods?.includes(`${period}`)) ?? all.at(0);
  if (!limit) return { name, show: shown, groups: [], title: name };
  const { measure, per, where, shareOf } = limit;
  const { words } = limit.groups.find((group) => group.name === name)!;
  const groups = per.map((column, place) => ({ column, word: words[place] }));
  if (where?.column !== undefined) groups.push({ column: where.column, word: where.word! });
  const own: Measure = measure ? measureUnder(read, measure) : { name: 'Items', show: shown };
  const kind = shareOf === 'plan' ? `Share of ${own.name}` : own.name;
  const scope = [...groups.map(({ word }) => word), ...(where && where.column === undefined ? [where.formula] : [])];
  return { ...own, name: kind, limit, groups, title: scope.length > 0 ? `${kind} (${scope.join(', ')})` : kind };
}

export function namedIn(read: Read, { kind, name, period }: Usage): Named {
  return named(read, kind === 'capacity' ? undefined : name, period);
}

/** How much of a limit is used. A share is kept as the amount by which its group is over it. */
export function describeUse({ limit, show }: Named, { range, total = 0 }: Usage): string {
  if (limit?.scale)
    return `${limit.side} ${limit.amount}: ${total === 0 ? 'just met' : `${show(Math.abs(total / limit.scale))} to spare`}`;
  return `${show(total)} of ${describeRange(range, show).replace(/^at most /, '')}`;
}

/** One group's limit in one period, with the numbers that are in force. */
export function describeBound(own: Named, range: Range, period?: Id): string {
  const { limit, groups, name, show } = own;
  const subject = groups.map(({ column, word }) => `${plainHeading(column)} ${word}`).join(' in ');
  const periods = period === undefined ? undefined : [`${period}`];
  if (!limit) return `The plan has ${describeRange(range, show)} in ${name}${periods ? `, in ${period}` : ''}`;
  const amount = limit.scale ? limit.amount : show((range.atMost ?? range.atLeast)!);
  return describeLimit(
    { ...limit, amount, shareOf: limit.scale ? 'plan' : undefined, periods, except: undefined },
    subject || undefined,
  );
}

/** "3 more in Points (Web), in Sprint 2". */
export function describeEasing(read: Read, { budget, period, by }: Margin): string {
  const { limit, title, show } = named(read, budget, period);
  const { budgets, periods = [] } = read.request ?? {};
  const range =
    budget === undefined
      ? { atMost: 0 }
      : [budgets, ...periods.map((own) => own.budgets)].find((own) => own?.[budget])?.[budget];
  const isInPeriods = periods.some((own) =>
    budget === undefined ? own.capacity !== undefined : own.budgets?.[budget],
  );
  const way =
    limit?.scale || (range?.atLeast !== undefined && range.atMost !== undefined)
      ? 'of leeway'
      : range?.atLeast === undefined
        ? 'more'
        : 'less';
  return `${show(by / (limit?.scale ?? 1))} ${way} in ${title}${period !== undefined ? `, in ${period}` : isInPeriods ? ', in each period' : ''}`;
}
