// Why an item is not in the plan as that stands. Each cause is checked against the plan, and none is guessed.
import type { Item, Mode, SolveRequest } from '../../src/generated/types.js';
import { flattened } from '../../src/input/table/output/items.js';
import { placementsIn } from '../../src/input/table/output/marks.js';
import { usageOf, type Usage } from '../../src/support/usage.js';
import { listed } from '../../src/support/words.js';
import type { Planned } from '../service/use-outcome.js';
import { describeRule } from './clash.js';
import { namedIn } from './limits.js';
import { minus, namesIn, valueOf } from './measures.js';

/** The ids of the items that an item points to, and of those that point to it. Linear. */
export function linksOf(
  { graph: { edges = [], reversed } = {} }: SolveRequest,
  { id }: Item,
): Record<'needs' | 'neededBy', string[]> {
  const linked = (end: number): string[] =>
    edges.filter((edge) => `${edge[end]}` === `${id}`).map((edge) => `${edge[1 - end]}`);
  return { needs: linked(reversed ? 1 : 0), neededBy: linked(reversed ? 0 : 1) };
}

/** Undefined if the item is in, or no single cause shows. Linear. */
export function causeOf(planned: Planned, item: Item): string | undefined {
  const { read, request, answer } = planned;
  const [placements, name] = [placementsIn(answer), namesIn(read)];
  if (!answer.selected || placements.has(`${item.id}`)) return undefined;
  const { constraint = 'all-neighbors', rules = [], periods = [] } = request;
  const { needs } = linksOf(request, item);
  const missing = needs.filter((id) => !placements.has(id));
  const names = listed(
    missing.map((id) => `“${name(id)}”`),
    4,
  );
  if (constraint === 'all-neighbors' && missing.length > 0)
    return `It needs ${names}, which ${missing.length > 1 ? 'are' : 'is'} not planned.`;
  if (constraint === 'one-neighbor' && missing.length > 0 && missing.length === needs.length)
    return `It needs one of ${names}, and none is planned.`;

  const full = rules.find(
    ({ if: when = [], of, atMost = Infinity }) =>
      when.every((id) => placements.has(`${id}`)) &&
      of.map(String).includes(`${item.id}`) &&
      new Set(of.map(String).filter((id) => placements.has(id))).size >= atMost,
  );
  if (full) return `${describeRule(read, full).text}, and has no room for one more.`;

  const periodOf = (own: unknown): number => periods.findIndex((period) => `${period.name}` === `${own as string}`);
  const ends =
    constraint === 'all-neighbors' ? needs.map((id) => placements.get(id)!.finished ?? placements.get(id)!.period) : [];
  const ready = Math.max(0, ...ends.map((end) => periodOf(end) + (request.graph?.lag ?? 0)));
  const blockers = blockersOf(
    planned,
    item,
    periods.length > 0 ? Math.max(ready, periodOf(item.earliest)) : 0,
    periodOf(item.latest),
  );
  const after = ready > 0 && periods.length > 0 ? ' once what it needs is done' : '';
  if (blockers?.length === 0) return `No period is left for it${after}.`;
  if (blockers)
    return `Too little is left of ${listed([...new Set(blockers.map((usage) => namedIn(read, usage).title))], 4)}${after}.`;
  const isWorthless = (item.modes ?? [undefined]).every((mode) => flattened(item, mode).profit! <= 0);
  return isWorthless && valueOf(read).sign > 0 ? `It adds no ${valueOf(read).name}.` : undefined;
}

/** For each way to do the item from the period `first` to `last`, a limit that it would overstep. Undefined if one way fits. */
function blockersOf({ request, answer }: Planned, item: Item, first: number, last: number): Usage[] | undefined {
  const usages = usageOf(request, answer).filter(({ kind }) => kind !== 'rule');
  const periods = request.periods?.map(({ name }) => `${name}`);
  const overstepped = (
    period: string | undefined,
    { size = 1, uses = {} }: Pick<Mode, 'size' | 'uses'>,
    parts = 1,
  ): Usage | undefined =>
    usages.find(({ kind, name, range, total, period: own }) => {
      const amount = kind === 'capacity' ? size : Object.hasOwn(uses, name) ? uses[name] : 0;
      return (
        own === period &&
        (minus(total! + amount / parts, range.atMost ?? Infinity) > 0 ||
          minus(total! + amount / parts, range.atLeast ?? -Infinity) < 0)
      );
    });
  const blockers = (item.modes ?? [undefined]).flatMap((mode) => {
    const [whole, { stages }] = [flattened(item, mode), { ...item, ...mode }];
    const { duration = 1 } = whole;
    const inAll = overstepped(undefined, whole);
    if (inAll ?? !periods) return [inAll];
    const starts = [...periods.keys()].filter(
      (start) =>
        start >= first &&
        start + duration <= (last < 0 ? periods.length : last + 1) &&
        item.startsIn?.map(String).includes(periods[start]) !== false,
    );
    return starts.map((start) =>
      periods
        .slice(start, start + duration)
        .map((period, stage) =>
          stages ? overstepped(period, { size: 0, ...stages[stage] }) : overstepped(period, whole, duration),
        )
        .find(Boolean),
    );
  });
  return blockers.includes(undefined) ? undefined : (blockers as Usage[]);
}
