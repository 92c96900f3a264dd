import type { Rule } from '../../../generated/types.js';
import { quote, quoteAll, tooMany } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { badParameter, takesOneNeed } from '../../parameters.js';
import type { Grid } from '../cells/cells.js';
import type { Circumstances } from '../circumstances.js';
import { bar, DONE, EXCLUDED, OPEN, withParts, type Rows } from '../extent/rows.js';
import { groupsOf, warnOfOddGroups } from '../limits/groups.js';
import type { Usage } from '../roles/roles.js';
import type { Link } from '../values/links.js';
import { UNKNOWN } from '../values/names.js';
import type { Values } from '../values/values.js';
import { typedPeriods } from './periods.js';

/** The rules that alternatives, corequisites, conflicts and groups stand for. Each is named by its place, for messages. */
export function readRules(table: Circumstances & Grid & Usage, values: Values, rows: Rows): Rule[] {
  return [
    ...fromAlternatives(table, values, rows),
    ...fromCorequisites(table, values, rows),
    ...fromConflicts(table, values, rows),
    ...fromGroups(table, values, rows),
  ];
}

function fromAlternatives(table: Circumstances & Grid, values: Values, rows: Rows): Rule[] {
  const choices = [...values.links.needs.unusual.values()].filter((link) => link.choice?.[0] === link);
  return takesOneNeed(table.parameters) ? [] : rulesOfNeeds(choices, table.parameters.lag ?? 0, table, values, rows);
}

/** One that lies outside the table is what `unknownNeeds` says, as for any need. */
function fromCorequisites(table: Circumstances & Grid, values: Values, rows: Rows): Rule[] {
  const { parameters, faults, cells } = table;
  const links = entriesOf(values.links.corequisites);
  for (const { line, name, target, fault, choice, column } of links.filter(({ line }) => rows.fate[line] === OPEN)) {
    const remedy = 'Correct it, or if it lies outside the table, set `unknownNeeds` to met or to exclude.';
    const complaint =
      fault ?? (target === UNKNOWN && !parameters.unknownNeeds && `No item has the id ${quote(name)}. ${remedy}`);
    if (complaint) faults.add('/rules', cells.rows[line], column.heading, complaint);
    else if (target === UNKNOWN && parameters.unknownNeeds === 'exclude' && !choice) bar(rows, line);
  }
  return rulesOfNeeds(
    links.filter((link) => !link.choice || link.choice[0] === link),
    0,
    table,
    values,
    rows,
  );
}

/** For each link, or for the choice that it opens. Over periods, the rules have this lag. */
function rulesOfNeeds(
  links: Link[],
  lag: number,
  { parameters, cells, limits }: Circumstances & Grid,
  { ids }: Values,
  rows: Rows,
): Rule[] {
  const { fate } = rows;
  const hasPeriods = typedPeriods(parameters) !== undefined;
  let idCount = 0;
  return links.flatMap((link) => {
    const { choice = [link], line, column, row = cells.rows[line] } = link;
    if (fate[line] > EXCLUDED) return [];
    const isMet = choice.some(({ target }) =>
      target === UNKNOWN ? parameters.unknownNeeds === 'met' : fate[target] === DONE,
    );
    const targets = new Set(
      choice.filter(({ target, fault }) => !fault && fate[target] <= EXCLUDED).map(({ target }) => target),
    );
    if (isMet || targets.size === 0) return [];
    const of = Array.from(targets, (target) => ids.at(target));
    const needing = withParts(rows, line).filter((part) => !targets.has(part));
    if ((idCount += needing.length * of.length) > 2 * limits.maxEdges)
      throw tooMany('ids in rules', 2 * limits.maxEdges, 'KNAPGRAPH_MAX_EDGES');
    return needing.map((part) => ({
      name: `${column.heading}, row ${row}`,
      if: [ids.at(part)],
      of,
      atLeast: 1,
      ...(hasPeriods && { lag }),
    }));
  });
}

/** An item that conflicts with a done row cannot be chosen. A summary's conflicts are those of its parts too. */
function fromConflicts(
  { parameters, cells, faults, warnings, limits }: Circumstances & Grid,
  { ids, links }: Values,
  rows: Rows,
): Rule[] {
  const { fate } = rows;
  const rules = new Map<number, Rule>();
  let pairCount = 0;
  const [barred, outside] = [new Set<string>(), new Set<string>()];
  for (const { line, target, column, name, fault, row = cells.rows[line] } of entriesOf(links.conflicts)) {
    const complaint =
      fault ??
      (target === UNKNOWN && !parameters.unknownNeeds
        ? `No item has the id ${quote(name)}. Correct it, or if it lies outside the table, set \`unknownNeeds\`.`
        : undefined);
    if (complaint && fate[line] === OPEN) faults.add('/rules', row, column.heading, complaint);
    if (!complaint && target === UNKNOWN) outside.add(name);
    if (complaint || target === UNKNOWN) continue;
    const [first, second] = fate[line] <= fate[target] ? [line, target] : [target, line];
    if (fate[second] === DONE && fate[first] === OPEN) {
      bar(rows, first);
      barred.add(ids.at(first));
    }
    if (fate[second] > EXCLUDED) continue;
    const isNested = rows.summaries?.contains(line, target) || rows.summaries?.contains(target, line);
    const [ones, others] = [line, target].map((end) => (isNested ? [end] : withParts(rows, end)));
    if ((pairCount += ones.length * others.length) > limits.maxEdges)
      throw tooMany('rules', limits.maxEdges, 'KNAPGRAPH_MAX_EDGES');
    for (const one of ones) {
      for (const other of others) {
        const rule = {
          name: `${column.heading}, row ${row}`,
          of: [ids.at(one), ids.at(other)],
          atMost: 1,
        };
        rules.set(Math.min(one, other) * ids.length + Math.max(one, other), rule);
      }
    }
  }
  if (barred.size > 0)
    warnings.note('links', `These conflict with a row that is done, and are left out: ${quoteAll([...barred])}.`);
  if (outside.size > 0)
    warnings.note('links', `These conflicts are not in the table, and play no part: ${quoteAll([...outside])}.`);
  return [...rules.values()];
}

function fromGroups(
  { roles, parameters, warnings }: Circumstances & Usage,
  { ids }: Values,
  { lines, summaries }: Rows,
): Rule[] {
  const { groupLimit = 1 } = parameters;
  if (parameters.groupLimit !== undefined && roles.group.length === 0)
    throw badParameter('groupLimit', 'It needs `groupColumn`. Set that too.');
  if (!Number.isInteger(groupLimit) || groupLimit < 0)
    throw badParameter('groupLimit', `${groupLimit} is no count. Give a whole number.`);
  if (roles.group.length === 0) return [];
  const groups = groupsOf(roles.group, lines, [...lines.keys()]);
  warnOfOddGroups(groups, warnings);
  return groups
    .map(({ cells: [name], members }) => {
      const own = members.map((item) => lines[item]);
      return { name, of: (summaries?.innermost(own) ?? own).map((line) => ids.at(line)), atMost: groupLimit };
    })
    .filter(({ of }) => of.length > groupLimit);
}
