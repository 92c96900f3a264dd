import { findNeighbors } from '../expression/neighbors.js';
import type { Constraint, Id, Violation } from '../generated/types.js';
import { listOf, type Digraph } from '../graph/digraph.js';
import { CUT_OFF } from '../graph/paths.js';
import { flagsAt, integers } from '../support/arrays.js';
import { pointerTo, quote } from '../support/errors.js';
import { describeRange } from '../support/ranges.js';
import { capitalized, counted, listed } from '../support/words.js';
import { changedItems } from './baseline.js';
import type { BudgetLimit } from './budgets.js';
import { connectionOf } from './connection.js';
import type { Instance, Selection } from './instance.js';
import { nameOf } from './names.js';
import { describeRule } from './rules.js';
import { lastPeriodOf, periodUnitsOf, sizeOf, totalsOf, usesOf } from './totals.js';

type Report = (kind: Violation['kind'], item: number, complaint: string) => void;

const COMPLAINTS: Record<Exclude<Constraint, 'connected'>, (neighbor: string) => string> = {
  'all-neighbors': (neighbor) => `needs ${neighbor}, which is not chosen`,
  'one-neighbor': (neighbor) => `needs one of its neighbors, such as ${neighbor}, but none is chosen`,
  forcing: (neighbor) => `and ${neighbor} share an edge, but neither is chosen`,
  conflict: (neighbor) => `and ${neighbor} exclude each other, but both are chosen`,
};

/** For each item whose flag equals `own`, one out-neighbor whose flag equals `wanted`, or −1. */
function neighborsWith({ graph }: Instance, flags: Uint8Array, own: number, wanted: number): Int32Array {
  if (graph.kind === 'expression') return findNeighbors(graph, (item) => flags[item] === wanted);
  const neighbor = integers(graph.vertexCount).fill(-1);
  const { start, entries } = graph.successors;
  for (let item = 0; item < neighbor.length; item++) {
    if (flags[item] !== own) continue;
    for (let arc = start[item]; arc < start[item + 1]; arc++)
      if (flags[entries[arc]] === wanted) neighbor[item] = entries[arc];
  }
  return neighbor;
}

/** Every way in which a selection breaks the instance, from the definitions alone. Linear in the instance. */
export function findViolations(instance: Instance, selection: Selection): Violation[] {
  const { capacity, ids, given, quantity, rules } = instance;
  const { items, copies } = selection;
  const isChosen = flagsAt(items, ids.length);
  const violations: Violation[] = [];
  const report: Report = (kind, item, complaint) => {
    violations.push({ kind, item: ids.at(item), detail: `${nameOf(instance, item)} ${complaint}.` });
  };

  if (sizeOf(instance, selection) > capacity) {
    const detail = `The size ${totalsOf(instance, selection).size} is over the capacity ${given.capacity}.`;
    violations.push({ kind: 'capacity', item: null, detail });
  }
  violations.push(...checkBudgets(instance.budgets, usesOf(instance, selection), '/budgets'));
  if (instance.constraint === 'connected') checkConnection(instance, selection, report);
  else checkGraph(instance, instance.constraint, isChosen, report);
  if (instance.timeline) checkPlacement(instance, selection, violations);
  for (const item of instance.include)
    if (!isChosen[item]) report('include', item, 'must be included, but is not chosen');
  for (const item of instance.exclude) if (isChosen[item]) report('exclude', item, 'must be excluded, but is chosen');
  for (const item of copies ? items : []) {
    const stock = quantity?.[item] ?? 1;
    if (copies![item] > stock)
      report('quantity', item, `is taken ${copies![item]} times, but its quantity is ${stock}`);
  }
  rules.forEach(({ name, when, of, atLeast, atMost, lag }, rule) => {
    const isTimed = lag !== undefined && instance.timeline !== undefined;
    const counts = (item: number): boolean =>
      isChosen[item] === 1 && (!isTimed || lastPeriodOf(instance, selection, item) + lag <= selection.placed![when[0]]);
    const count = of.reduce((sum, item) => sum + Number(counts(item)), 0);
    if ((count >= atLeast && count <= atMost) || !when.every((item) => isChosen[item])) return;
    const detail = `${capitalized(describeRule(instance, rule))}, but ${count} ${count === 1 ? 'is' : 'are'}${isTimed ? '' : ' chosen'}.`;
    violations.push({
      kind: 'rule',
      item: null,
      pointer: `/rules/${rule}`,
      ...(name !== undefined && { name }),
      detail,
    });
  });
  const { baseline } = instance;
  const changeCount = baseline && baseline.maxChanges < Infinity ? changedItems(baseline, selection).length : 0;
  if (baseline && changeCount > baseline.maxChanges) {
    const detail = `It has ${counted(changeCount, 'change')} from the baseline, which allows ${baseline.maxChanges}.`;
    violations.push({ kind: 'changes', item: null, pointer: '/baseline/maxChanges', detail });
  }
  return violations;
}

function checkConnection(instance: Instance, selection: Selection, report: Report): void {
  const { forest } = connectionOf(instance, selection);
  for (const item of selection.items) {
    if (forest[item] !== CUT_OFF) continue;
    const period = selection.placed && instance.timeline?.periods[selection.placed[item]].name;
    report(
      'connected',
      item,
      `is cut off: no path of chosen items leads from it to a chosen root${period === undefined ? '' : ` by the end of ${quote(period)}`}`,
    );
  }
}

function checkGraph(
  instance: Instance,
  constraint: keyof typeof COMPLAINTS,
  isChosen: Uint8Array,
  report: Report,
): void {
  const atRisk = constraint === 'forcing' ? 0 : 1;
  const culprits = neighborsWith(instance, isChosen, atRisk, constraint === 'conflict' ? 1 : 0);
  const supporters = constraint === 'one-neighbor' ? neighborsWith(instance, isChosen, atRisk, 1) : undefined;
  for (let item = 0; item < isChosen.length; item++) {
    if (culprits[item] < 0 || isChosen[item] !== atRisk) continue;
    if (!supporters || supporters[item] < 0)
      report(constraint, item, COMPLAINTS[constraint](nameOf(instance, culprits[item])));
  }
}

function checkBudgets(budgets: readonly BudgetLimit[], uses: number[], parent: string, period?: Id): Violation[] {
  return budgets.flatMap(({ name, scale, atLeast, atMost, given }, place) => {
    if (uses[place] >= atLeast && uses[place] <= atMost) return [];
    const where = period === undefined ? '' : ` in ${quote(period)}`;
    const detail = `The budget ${quote(name)} wants ${describeRange(given)}${where}, but ${scale.restore(uses[place])} is used.`;
    const pointer = pointerTo(parent, name);
    return { kind: 'budget', item: null, pointer, name, ...(period !== undefined && { period }), detail };
  });
}

/** The periods' limits, and when each item comes. A need that is not chosen at all has been reported already. */
function checkPlacement(instance: Instance, selection: Selection, violations: Violation[]): void {
  const { constraint, ids, sizeScale } = instance;
  const { periods, carryOver, lag, earliest, latest, startsIn } = instance.timeline!;
  let size = 0;
  periodUnitsOf(instance, selection).forEach((units, index) => {
    const { name, capacity, room, budgets } = periods[index];
    size = units.size + (carryOver ? size : 0);
    if (size > capacity) {
      const detail = `The size ${sizeScale.restore(size)} ${carryOver ? 'up to the end of' : 'in'} ${quote(name)} is over the capacity ${room}.`;
      violations.push({ kind: 'capacity', item: null, pointer: `/periods/${index}/capacity`, period: name, detail });
    }
    violations.push(...checkBudgets(budgets, units.uses, `/periods/${index}/budgets`, name));
  });

  const [placed, isChosen] = [selection.placed!, flagsAt(selection.items, ids.length)];
  const named = (period: number): string => quote(periods[period].name);
  const finish = (item: number): number => lastPeriodOf(instance, selection, item);
  const whereIs = (item: number): string => {
    const duration = finish(item) - placed[item] + 1;
    return `${nameOf(instance, item)} ${duration > 1 ? `takes ${duration} periods from` : 'is in'} ${named(placed[item])}`;
  };
  for (const item of selection.items) {
    const report = (kind: Violation['kind'], complaint: string): void =>
      void violations.push({ kind, item: ids.at(item), detail: `${whereIs(item)}, but ${complaint}.` });
    if (placed[item] < earliest[item]) report('earliest', `its earliest period is ${named(earliest[item])}`);
    if (finish(item) >= periods.length) report('duration', `the plan ends with ${named(periods.length - 1)}`);
    else if (finish(item) > latest[item]) report('latest', `its latest period is ${named(latest[item])}`);
    if (startsIn?.[item]?.includes(placed[item]) === false)
      report('startsIn', `it may start only in ${listed(startsIn[item].map(named))}`);
    if (constraint !== 'all-neighbors' && constraint !== 'one-neighbor') continue;
    const needs = listOf((instance.graph as Digraph).successors, item);
    const isInTime = (need: number): boolean => isChosen[need] === 1 && finish(need) + lag <= placed[item];
    const late = needs.find((need) => isChosen[need] === 1 && !isInTime(need));
    if (late === undefined || (constraint === 'one-neighbor' && needs.some(isInTime))) continue;
    const when = lag > 0 ? `${counted(lag, 'period')} before that` : 'by then';
    const what = constraint === 'one-neighbor' ? 'one of its neighbors' : 'all that it needs';
    report(
      constraint,
      `${what} must be ${instance.modes?.parts ? 'finished' : 'placed'} ${when}, and ${whereIs(late)}`,
    );
  }
}
