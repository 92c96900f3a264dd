// The columns that play no role. Their cells can show that they should.
import { quote, quoteAll } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { SAMPLE_SIZE, type Column } from '../cells/cells.js';
import { isSameText } from '../extent/conditions.js';
import { badCell } from '../faults.js';
import { normalize } from './headings.js';
import type { Names } from '../values/names.js';
import type { Table } from '../table.js';
import type { Values } from '../values/values.js';
import { DONE_STATES, DROPPED_STATES, ROLES, YES } from '../vocabulary.js';

const LONGEST_JUDGED = 2000;

/** The columns with no role. One that has neither a heading nor cells is no column. */
function unreadColumns({ header, cells, roles, budgets }: Table): Column[] {
  const hasRole = new Set([
    ...ROLES.flatMap((role) => roles[role]),
    ...budgets.map(({ index }) => cells.columns[index]),
  ]);
  return cells.columns.filter(
    (column) => !hasRole.has(column) && (header.headings[column.index] || column.sample.size),
  );
}

function ignoredColumns(table: Table): Column[] {
  const isInCondition = new Set(table.conditions.flatMap(({ indices }) => indices));
  return unreadColumns(table).filter(({ index }) => !isInCondition.has(index));
}

/** A missing column means "each is 1", or "numbered by place", only if no other column might have been meant. */
export function demandColumns(table: Table, { links }: Values): void {
  const { header, roles, parameters, cells } = table;
  const ignored = ignoredColumns(table).filter(({ heading }) => normalize(heading) !== 'selected');
  const refuse = (role: string, unread: Column[], otherwise: string): never => {
    const headings = unread.map(({ heading }) => heading);
    const detail = `There is no ${role} column, and ${quoteAll(headings)} ${headings.length > 1 ? 'were' : 'was'} not understood. Name the column with \`${role}Column\`, or set that to none to ${otherwise}.`;
    throw badCell('/items', header.row, headings[0], detail);
  };
  for (const role of table.needsNumbers ? (['size', 'profit'] as const) : []) {
    const isIdle =
      role === 'profit'
        ? parameters.objective === 'size'
        : table.budgets.length > 0 &&
          parameters.capacity === undefined &&
          table.operation !== 'frontier' &&
          parameters.objective !== 'size';
    const isSettled = `${role}Column` in parameters || isIdle;
    if (roles[role].length === 0 && ignored.length > 0 && !isSettled) refuse(role, ignored, `make each ${role} 1`);
  }
  if (roles.id.length > 0 || parameters.idColumn || ignored.length === 0) return;
  const named = Object.values(links)
    .flatMap(entriesOf)
    .map(({ name }) => name);
  const isDistinct = ({ sample }: Column): boolean => sample.size >= Math.min(SAMPLE_SIZE, 0.8 * cells.rows.length);
  const rivals = ignored.filter((column) => isDistinct(column) && named.some((name) => column.sample.has(name)));
  if (rivals.length > 0) refuse('id', rivals, 'number the rows from 1');
}

/** Whether the cells name other rows. Small numbers do so by chance, so most of those must. */
function holdsLinks({ sample }: Column, names: Names): boolean {
  let [known, unknown] = [0, 0];
  for (const [cell, line] of sample) {
    const listed = cell.length > LONGEST_JUDGED ? [] : (names.split(cell) ?? []);
    for (const name of listed.flatMap((text) => names.alternativesIn(text) ?? [text])) {
      const target = names.find(name);
      if (target >= 0 && target !== line && !/^[\d.]{1,3}$/.test(name)) return true;
      if (target >= 0 && target !== line) known++;
      else unknown++;
    }
  }
  return known > 0 && known >= unknown;
}

function stateWarning(table: Table, column: Column): string | undefined {
  const { heading, sample, index } = column;
  const isHandled = (cell: string): boolean =>
    table.conditions.some(({ indices, value }) => indices.includes(index) && isSameText(value, cell));
  const wordOf = (text: string): string =>
    text
      .toLowerCase()
      .replace('’', "'")
      .replace(/^[^\p{L}]{1,5}|[^\p{L}]{1,3}$/gu, '');
  const find = (states: Set<string>): string | undefined =>
    [...sample.keys()].find(
      (cell) =>
        (states.has(wordOf(cell)) || (states.has(wordOf(heading)) && YES.has(cell.toLowerCase()))) && !isHandled(cell),
    );
  // Someone who has said which rows are done has said where to look, too. Another word there is still worth a warning.
  const isWatched = (parameter: 'doneWhere' | 'excludeWhere'): boolean =>
    !table.parameters[parameter] || table.conditions.some(({ indices }) => indices.includes(index));
  const done = isWatched('doneWhere') ? find(DONE_STATES) : undefined;
  const state = done ?? (isWatched('excludeWhere') ? find(DROPPED_STATES) : undefined);
  if (state === undefined) return undefined;
  const parameter = done ? 'doneWhere' : 'excludeWhere';
  const remedy = `${table.parameters[parameter] ? 'also set' : 'set'} \`${parameter}\` to ${quote(`${heading}:${state}`)}`;
  return `Rows with ${quote(state)} under ${quote(heading)} are planned like any other. To leave them out, ${remedy}.`;
}

/** Columns that look as if they mattered get a warning of their own, first. The others share one. */
export function warnOfUnread(table: Table, { names }: Values): void {
  const { roles, warnings } = table;
  const headingsOf = (columns: Column[]): string[] => [...new Set(columns.map(({ heading }) => heading))];
  const ignored = ignoredColumns(table);
  const withLinks = ignored.filter((column) => !roles.aliases.includes(column) && holdsLinks(column, names));
  const others = headingsOf(ignored.filter((column) => !withLinks.includes(column)));
  if (others.length > 0) {
    warnings.push(
      `The column${others.length > 1 ? 's' : ''} ${quoteAll(others)} ${others.length > 1 ? 'were' : 'was'} ignored.`,
    );
  }
  const states = unreadColumns(table).flatMap((column) => stateWarning(table, column) ?? []);
  warnings.unshift(...states.slice(0, 1));
  if (withLinks.length === 0) return;
  const remedy =
    roles.needs.length > 0
      ? `If these are needs as well, head them ${quote(`${roles.needs[0].heading} 2`)}, or choose with \`needsColumn\` or \`blocksColumn\``
      : 'If these are dependencies, set `needsColumn`, or `blocksColumn` for the other direction';
  warnings.unshift(
    `Items of the table are named under ${quoteAll(headingsOf(withLinks))}, which was not read. ${remedy}.`,
  );
}
