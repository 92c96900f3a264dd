// An instance as an integer program, in its own units, so that any general solver can check our optimum. It is written
// from the definitions, and shares nothing with the search but the rows of a rule.
import type { Instance, Limits } from '../../instance/instance.js';
import { limitsOfRule } from '../../model/limits.js';
import { indicesWhere } from '../../support/arrays.js';
import { KnapgraphError } from '../../support/errors.js';
import { escaped, LpFile, type Term } from './lp-file.js';
import { PeriodWriter } from './periods.js';
import { chosen, writeArcs, writeBudget, writeFlow } from './rows.js';
import { hasWays, WayWriter } from './ways.js';

/** What a term takes, as text and on the way there. */
const BYTES_PER_TERM = 100;

/** Linear in the request, for an expression too, times the number of periods. */
export function exportModel(instance: Instance, { memoryBytes }: Limits): string {
  refuseIfTooLarge(instance, memoryBytes);
  const { ids, labels, given, budgets, rules, mostCopies } = instance;
  const items = indicesWhere(ids.length, () => true);
  const hasCopies = (item: number): boolean => (mostCopies?.[item] ?? 1) > 1;
  const copies = (item: number): string => (hasCopies(item) ? `n${item}` : chosen(item));
  const sumOf = (amounts: Float64Array): Term[] => items.map((item) => [amounts[item], copies(item)]);
  const isByWays = hasWays(instance);
  const periods = isByWays ? new WayWriter(instance) : instance.timeline && new PeriodWriter(instance);
  const file = new LpFile(chosen(0));

  file.comment(
    'A model by knapgraph. x is 1 if an item is chosen, n counts its copies, and r relays arcs of an expression.',
  );
  if (instance.constraint === 'connected') file.comment('f3_5 is the flow from x3 to x5, on its way to a root.');
  if (periods) file.comment(periods.legend);
  file.line('Maximize');
  file.sum('profit', periods?.objective ?? sumOf(given.profit));

  file.line('Subject To');
  // Some readers want a constraint, whatever else there is.
  if (given.capacity < Infinity && !isByWays) file.row('capacity', sumOf(given.size), '<=', given.capacity);
  else file.row('capacity', [], '<=', 0);
  for (const budget of isByWays ? [] : budgets) writeBudget(file, budget, (item, amount) => [[amount, copies(item)]]);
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
  if (periods) periods.writeRows(file);
  else if (instance.constraint === 'connected') writeFlow(instance, file);
  else writeArcs(instance, file);

  if (counted.length > 0) file.line('General');
  for (const item of counted) file.line(` ${copies(item)}`);
  file.line('Binary');
  if (items.length === 0) file.line(` ${chosen(0)}`);
  // CBC's reader recurses on comments that follow one another, so each stands with its variable.
  for (const item of items) {
    file.comment(`${chosen(item)} = ${escaped(ids.at(item))}${labels?.at(item) ? ` ${escaped(labels.at(item))}` : ''}`);
    file.line(` ${chosen(item)}`);
  }
  for (const variable of periods?.variables ?? []) file.line(` ${variable}`);
  file.line('End');
  return file.finish();
}

/** Each period repeats the items and the arcs, so a small request can stand for a very long file. */
function refuseIfTooLarge(instance: Instance, memoryBytes: number): void {
  const { timeline, size, graph, modes, rules, ids } = instance;
  if (!timeline || graph.kind !== 'digraph') return;
  const { length } = timeline.periods;
  const needCount = rules.reduce(
    (count, { of, lag }) => count + (lag === undefined ? 0 : of.length),
    graph.successors.entries.length,
  );
  // With a variable for each way, a need and a limit that carries over have a term for each pair of periods.
  const ways = hasWays(instance) ? (length * (modes?.item.length ?? ids.length)) / (2 * ids.length || 1) : 1;
  const termCount = timeline.periods.reduce(
    (count, { budgets }) => budgets.reduce((sum, { stages }) => sum + 2 * stages.length, count),
    Math.round(length * ((timeline.carryOver ? 4 + ways : 5) * size.length + 2 * ways * needCount)),
  );
  const most = Math.floor(Math.min(memoryBytes, 2 ** 30) / BYTES_PER_TERM);
  if (termCount <= most) return;
  const detail = `The model would have about ${termCount} terms, which is above the limit of ${most}. Export fewer items or periods.`;
  throw new KnapgraphError('limit-exceeded', detail);
}
