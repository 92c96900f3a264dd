// An instance as an integer program, in its own units, so that any general solver can check our optimum. It is written
// from the definitions, and shares nothing with the search but the rows of a rule.
import { findNeighbors } from '../../expression/neighbors.js';
import { withRelays } from '../../expression/relays.js';
import { forEachArc, lengthOf, listOf } from '../../graph/digraph.js';
import type { Instance } from '../../instance/instance.js';
import { limitsOfRule } from '../../model/limits.js';
import { indicesWhere } from '../../support/arrays.js';
import { escaped, LpFile, type Term } from './lp-file.js';

const chosen = (item: number): string => `x${item}`;

/** Linear in the request, for an expression too. */
export function exportModel(instance: Instance): string {
  const { ids, labels, given, budgets, rules, mostCopies } = instance;
  const items = indicesWhere(ids.length, () => true);
  const hasCopies = (item: number): boolean => (mostCopies?.[item] ?? 1) > 1;
  const copies = (item: number): string => (hasCopies(item) ? `n${item}` : chosen(item));
  const sumOf = (amounts: Float64Array): Term[] => items.map((item) => [amounts[item], copies(item)]);
  const file = new LpFile(chosen(0));

  file.comment(
    'A model by knapgraph. x is 1 if an item is chosen, n counts its copies, and r relays arcs of an expression.',
  );
  for (const item of items)
    file.comment(`${chosen(item)} = ${escaped(ids.at(item))}${labels?.at(item) ? ` ${escaped(labels.at(item))}` : ''}`);
  file.line('Maximize');
  file.sum('profit', sumOf(given.profit));

  file.line('Subject To');
  // Some readers want a constraint, whatever else there is.
  if (given.capacity < Infinity) file.row('capacity', sumOf(given.size), '<=', given.capacity);
  else file.row('capacity', [], '<=', 0);
  for (const {
    name,
    items: users,
    scale,
    given: { atLeast, atMost },
  } of budgets) {
    const terms = Array.from(users, (item, entry): Term => [scale.restore(scale.whole[entry]), copies(item)]);
    file.comment(`The budget ${escaped(name)}`);
    if (atLeast !== undefined) file.row('budget', terms, '>=', atLeast);
    if (atMost !== undefined) file.row('budget', terms, '<=', atMost);
  }
  for (const rule of rules) {
    if (rule.name !== undefined) file.comment(`The rule ${escaped(rule.name)}`);
    for (const { amounts, most } of limitsOfRule(rule))
      file.row(
        'rule',
        Array.from(amounts.indices, (item, entry): Term => [amounts.values[entry], chosen(item)]),
        '<=',
        most,
      );
  }
  for (const item of instance.include) file.row('include', [[1, chosen(item)]], '>=', 1);
  for (const item of instance.exclude) file.row('omit', [[1, chosen(item)]], '<=', 0);
  const counted = items.filter(hasCopies);
  for (const item of counted) {
    file.row(
      'copies',
      [
        [1, copies(item)],
        [-1, chosen(item)],
      ],
      '>=',
      0,
    );
    file.row(
      'copies',
      [
        [1, copies(item)],
        [-mostCopies![item], chosen(item)],
      ],
      '<=',
      0,
    );
  }
  writeArcs(instance, file);

  if (counted.length > 0) file.line('General');
  for (const item of counted) file.line(` ${copies(item)}`);
  file.line('Binary');
  for (const item of items.length > 0 ? items : [0]) file.line(` ${chosen(item)}`);
  file.line('End');
  return file.finish();
}

/**
 * An arc says that its tail implies its head, where forcing negates the tail and conflict the head. Under one-neighbor a
 * tail implies one of its heads. A relay passes that on, and need not be whole.
 */
function writeArcs({ graph: given, constraint }: Instance, file: LpFile): void {
  const graph = given.kind === 'expression' ? withRelays(given) : given;
  const isItem = (vertex: number): boolean => vertex < given.vertexCount;
  const variableOf = (vertex: number): string => (isItem(vertex) ? chosen(vertex) : `r${vertex}`);
  if (constraint !== 'one-neighbor') {
    return forEachArc(graph, (tail, head) => {
      const [notTail, notHead] = [
        constraint === 'forcing' && isItem(tail),
        constraint === 'conflict' && isItem(head),
      ].map(Number);
      file.row(
        'arc',
        [
          [1 - 2 * notTail, variableOf(tail)],
          [2 * notHead - 1, variableOf(head)],
        ],
        '<=',
        notHead - notTail,
      );
    });
  }
  const neighbor = given.kind === 'expression' ? findNeighbors(given, () => true) : undefined;
  for (let tail = 0; tail < graph.vertexCount; tail++) {
    if (isItem(tail) && (neighbor ? neighbor[tail] < 0 : lengthOf(graph.successors, tail) === 0)) continue;
    const heads = Array.from(listOf(graph.successors, tail), (head): Term => [-1, variableOf(head)]);
    file.row('arc', [[1, variableOf(tail)], ...heads], '<=', 0);
  }
}
