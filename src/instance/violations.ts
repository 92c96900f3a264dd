import { findNeighbors } from '../expression/neighbors.js';
import type { Constraint, Violation } from '../generated/types.js';
import { forEachArc } from '../graph/digraph.js';
import { flagsAt, integers, weightedSum } from '../support/arrays.js';
import { pointerTo, quote } from '../support/errors.js';
import { capitalized } from '../support/words.js';
import { totalsOf, usesOf } from './amounts.js';
import { describeRange } from '../support/ranges.js';
import type { Instance, Selection } from './instance.js';
import { nameOf } from './names.js';
import { describeRule } from './rules.js';

type Report = (kind: Violation['kind'], item: number, complaint: string) => void;

const COMPLAINTS: Record<Constraint, (neighbor: string) => string> = {
  'all-neighbors': (neighbor) => `needs ${neighbor}, which is not chosen`,
  'one-neighbor': (neighbor) => `needs one of its neighbors, such as ${neighbor}, but none is chosen`,
  forcing: (neighbor) => `and ${neighbor} share an edge, but neither is chosen`,
  conflict: (neighbor) => `and ${neighbor} exclude each other, but both are chosen`,
};

/** For each item, one out-neighbor whose flag equals `wanted`, or −1. */
function neighborsWith({ graph }: Instance, flags: Uint8Array, wanted: number): Int32Array {
  if (graph.kind === 'expression') return findNeighbors(graph, (item) => flags[item] === wanted);
  const neighbor = integers(graph.vertexCount).fill(-1);
  forEachArc(graph, (tail, head) => {
    if (flags[head] === wanted) neighbor[tail] = head;
  });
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

  if (weightedSum(instance.size, items, copies) > capacity) {
    const detail = `The size ${totalsOf(instance, selection).size} is over the capacity ${given.capacity}.`;
    violations.push({ kind: 'capacity', item: null, detail });
  }
  for (const [place, used] of usesOf(instance, selection).entries()) {
    const { name, scale, atLeast, atMost, given: range } = instance.budgets[place];
    if (used >= atLeast && used <= atMost) continue;
    const detail = `The budget ${quote(name)} wants ${describeRange(range)}, but ${scale.restore(used)} is used.`;
    violations.push({ kind: 'budget', item: null, pointer: pointerTo('/budgets', name), name, detail });
  }
  checkGraph(instance, isChosen, report);
  for (const item of instance.include)
    if (!isChosen[item]) report('include', item, 'must be included, but is not chosen');
  for (const item of instance.exclude) if (isChosen[item]) report('exclude', item, 'must be excluded, but is chosen');
  for (const item of copies ? items : []) {
    const stock = quantity?.[item] ?? 1;
    if (copies![item] > stock)
      report('quantity', item, `is taken ${copies![item]} times, but its quantity is ${stock}`);
  }
  rules.forEach(({ name, when, of, atLeast, atMost }, rule) => {
    const count = of.reduce((sum, item) => sum + isChosen[item], 0);
    if ((count >= atLeast && count <= atMost) || !when.every((item) => isChosen[item])) return;
    const detail = `${capitalized(describeRule(instance, rule))}, but ${count} ${count === 1 ? 'is' : 'are'} chosen.`;
    violations.push({
      kind: 'rule',
      item: null,
      pointer: `/rules/${rule}`,
      ...(name !== undefined && { name }),
      detail,
    });
  });
  return violations;
}

function checkGraph(instance: Instance, isChosen: Uint8Array, report: Report): void {
  const { constraint } = instance;
  const culprits = neighborsWith(instance, isChosen, constraint === 'conflict' ? 1 : 0);
  const supporters = constraint === 'one-neighbor' ? neighborsWith(instance, isChosen, 1) : undefined;
  for (let item = 0; item < isChosen.length; item++) {
    if (culprits[item] < 0 || isChosen[item] === (constraint === 'forcing' ? 1 : 0)) continue;
    if (!supporters || supporters[item] < 0)
      report(constraint, item, COMPLAINTS[constraint](nameOf(instance, culprits[item])));
  }
}
