// Where each card of a roadmap goes: its lane, its row in that, and the columns that it spans.
import type { SolveAnswer } from '../generated/types.js';
import { listOf, type Digraph } from '../graph/digraph.js';
import { givenByItem, modesInAnswer } from '../instance/describe.js';
import { captionOfBudget } from '../instance/gauges.js';
import type { Instance } from '../instance/instance.js';
import { durationOf } from '../instance/modes.js';
import { entriesOf } from '../support/indexed.js';

/** In one period, over all lanes. */
export const MOST_CARDS = 60;
const MOST_LANES = 12;

export interface Spot {
  readonly row: number;
  /** Its first and its last period. */
  readonly first: number;
  readonly last: number;
}

export interface Layout {
  /** By item, for those that are drawn. */
  readonly spots: Map<number, Spot>;
  /** The names of the lanes, by the row that each stands in. There are none if all is in one lane. */
  readonly titles: Map<number, string>;
  /** By period, and then for what is left out: the items that start there, the most profitable first. */
  readonly starting: number[][];
}

/** Only the first `periodCount` periods get cards. */
export function layOutRoadmap(instance: Instance, answer: SolveAnswer, periodCount: number): Layout {
  const { ids, timeline, graph } = instance;
  const [{ profit }, modes] = [givenByItem(instance, answer), modesInAnswer(instance, answer)];
  const periodOf = new Map(timeline!.periods.map(({ name }, period) => [name, period]));
  const startOf = new Map(answer.selected!.map((id, place) => [id, periodOf.get(answer.placed![place])!]));
  const starting = Array.from({ length: periodOf.size + 1 }, (): number[] => []);
  entriesOf(ids).forEach((id, item) => starting[startOf.get(id) ?? periodOf.size].push(item));
  for (const items of starting) items.sort((a, b) => profit[b] - profit[a]);

  const shown = starting.slice(0, periodCount).map((items) => items.slice(0, MOST_CARDS));
  const laneOf = lanesOf(instance, modes, shown.flat());
  const lanes = [...new Set(laneOf.values())].sort(new Intl.Collator('en', { numeric: true }).compare);
  const [spots, titles] = [new Map<number, Spot>(), new Map<number, string>()];
  let top = 0;
  for (const lane of lanes) {
    if (lanes.length > 1) titles.set(top++, lane || 'Others');
    /** By row of the lane: the last period that is taken. */
    const takenUntil: number[] = [];
    shown.forEach((items, first) => {
      const own = items.filter((item) => laneOf.get(item) === lane);
      for (const item of arrange(own, graph as Digraph, spots)) {
        const free = takenUntil.findIndex((until) => until < first);
        const [row, last] = [
          free < 0 ? takenUntil.length : free,
          Math.min(periodCount, first + durationOf(instance.modes, modes[item])) - 1,
        ];
        takenUntil[row] = last;
        spots.set(item, { row: top + row, first, last });
      }
    });
    top += takenUntil.length;
  }
  return { spots, titles, starting };
}

/** By item: its team. That is the one budget of the periods that it uses, if none uses two, or else its mode. */
function lanesOf(
  { timeline, modes: all, captions }: Instance,
  modes: Int32Array,
  items: number[],
): Map<number, string> {
  const itemOf = new Map(items.map((item) => [modes[item], item]));
  const budgetsOf = new Map(items.map((item) => [item, new Set<string>()]));
  const budgets = new Map(
    timeline!.periods.flatMap((period) => period.budgets).map(({ name, stages }) => [name, stages]),
  );
  for (const [name, stages] of budgets)
    for (const stage of stages)
      budgetsOf.get(itemOf.get(all?.mode[stage] ?? stage) ?? -1)?.add(captionOfBudget(captions, name)?.name ?? name);
  const areTeams = budgets.size > 1 && [...budgetsOf.values()].every(({ size }) => size <= 1);
  const lanes = new Map(
    items.map((item) => [item, `${(areTeams ? [...budgetsOf.get(item)!][0] : all?.names?.[modes[item]]) ?? ''}`]),
  );
  return new Set(lanes.values()).size <= MOST_LANES ? lanes : new Map(items.map((item) => [item, '']));
}

/** The cards of one column, from the top. Each comes near the rows of its earlier needs, and after those in its own column. */
function arrange(items: number[], { successors, predecessors }: Digraph, spots: Map<number, Spot>): number[] {
  const rankOf = (item: number): number => {
    const rows = [...listOf(successors, item)].flatMap((need) => spots.get(need)?.row ?? []);
    if (rows.length > 0) return rows.reduce((sum, row) => sum + row) / rows.length;
    // An item goes before those that it needs in its own column, since it then brings them along just above it.
    return MOST_CARDS + (listOf(successors, item).length > 0 ? 0 : listOf(predecessors, item).length > 0 ? 1 : 2);
  };
  const ranks = new Map(items.map((item) => [item, rankOf(item)]));
  const [order, pending] = [
    new Set<number>(),
    items.toSorted((a, b) => ranks.get(b)! - ranks.get(a)! || items.indexOf(b) - items.indexOf(a)),
  ];
  const isWaiting = new Set<number>();
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    const needs = listOf(successors, item).filter(
      (need) => ranks.has(need) && !order.has(need) && !isWaiting.has(need),
    );
    if (needs.length === 0 || isWaiting.has(item)) order.add(item);
    else pending.push(item, ...needs);
    isWaiting.add(item);
  }
  return [...order];
}
