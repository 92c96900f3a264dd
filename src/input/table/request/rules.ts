import type { Rule } from '../../../generated/types.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { badParameter } from '../../parameters.js';
import { UNKNOWN } from '../values/names.js';
import { DONE, EXCLUDED, OPEN, type Rows } from '../extent/rows.js';
import type { Table } from '../table.js';
import type { Values } from '../values/values.js';
import { NOTHING } from '../vocabulary.js';

/** The rules that alternatives, conflicts and groups stand for. Each is named by its place, for messages. */
export function readRules(table: Table, values: Values, rows: Rows): Rule[] {
  return [
    ...fromAlternatives(table, values, rows),
    ...fromConflicts(table, values, rows),
    ...fromGroups(table, values, rows),
  ];
}

function fromAlternatives({ parameters, cells }: Table, { ids, links }: Values, { fate }: Rows): Rule[] {
  return [...links.needs.unusual.values()].flatMap((link) => {
    const { choice, line, column } = link;
    if (choice?.[0] !== link || fate[line] > EXCLUDED || parameters.constraint === 'one-neighbor') return [];
    const isMet = choice.some(({ target }) =>
      target === UNKNOWN ? parameters.unknownNeeds === 'met' : fate[target] === DONE,
    );
    const of = new Set(
      choice.filter(({ target, fault }) => !fault && fate[target] <= EXCLUDED).map(({ target }) => ids.at(target)),
    );
    return isMet || of.size === 0
      ? []
      : [{ name: `${column.heading}, row ${cells.rows[line]}`, if: [ids.at(line)], of: [...of], atLeast: 1 }];
  });
}

/** An item that conflicts with a done row cannot be chosen. */
function fromConflicts({ parameters, cells, faults, warnings }: Table, { ids, links }: Values, { fate }: Rows): Rule[] {
  const rules = new Map<number, Rule>();
  const [barred, outside] = [new Set<string>(), new Set<string>()];
  for (const { line, target, column, name, fault } of entriesOf(links.conflicts)) {
    const complaint =
      fault ??
      (target === UNKNOWN && !parameters.unknownNeeds
        ? `No item has the id ${quote(name)}. Correct it, or if it lies outside the table, set \`unknownNeeds\`.`
        : undefined);
    if (complaint && fate[line] === OPEN) faults.add('/rules', cells.rows[line], column.heading, complaint);
    if (!complaint && target === UNKNOWN) outside.add(name);
    if (complaint || target === UNKNOWN) continue;
    const [first, second] = fate[line] <= fate[target] ? [line, target] : [target, line];
    if (fate[second] === DONE && fate[first] === OPEN) {
      fate[first] = EXCLUDED;
      barred.add(ids.at(first));
    }
    const rule = { name: `${column.heading}, row ${cells.rows[line]}`, of: [ids.at(line), ids.at(target)], atMost: 1 };
    if (fate[second] <= EXCLUDED) rules.set(Math.min(line, target) * ids.length + Math.max(line, target), rule);
  }
  if (barred.size > 0)
    warnings.push(`These conflict with a row that is done, and are left out: ${quoteAll([...barred])}.`);
  if (outside.size > 0)
    warnings.push(`These conflicts are not in the table, and play no part: ${quoteAll([...outside])}.`);
  return [...rules.values()];
}

function fromGroups({ roles, parameters }: Table, { ids }: Values, { fate }: Rows): Rule[] {
  const { groupLimit = 1 } = parameters;
  if (parameters.groupLimit !== undefined && roles.group.length === 0)
    throw badParameter('groupLimit', 'It needs `groupColumn`. Set that too.');
  if (!Number.isInteger(groupLimit) || groupLimit < 0)
    throw badParameter('groupLimit', `${groupLimit} is no count. Give a whole number.`);
  const groups = new Map<string, Rule>();
  roles.group
    .flatMap(({ cells }) => entriesOf(cells))
    .forEach((name, line) => {
      const key = name.normalize('NFC').toLowerCase();
      if (fate[line] > EXCLUDED || name === '' || (NOTHING.has(key) && !/^(?:na|no)$/.test(key))) return;
      if (!groups.has(key)) groups.set(key, { name, of: [], atMost: groupLimit });
      groups.get(key)!.of.push(ids.at(line));
    });
  return [...groups.values()].filter(({ of }) => of.length > groupLimit);
}
