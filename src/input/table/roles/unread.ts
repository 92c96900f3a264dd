// The columns that play no role. Their cells can show that they should.
import { quote, quoteAll } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { SAMPLE_SIZE, type Column } from '../cells/column.js';
import { badCell } from '../faults.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Usage } from './roles.js';
import type { Formulas } from '../formulas/computed.js';
import type { Filters } from '../extent/conditions.js';
import type { StatedLimits } from '../limits/resolve.js';
import type { Names } from '../values/names.js';
import { mentionsLink } from '../values/relations.js';
import type { Values } from '../values/values.js';
import { IDLE_LINKS, LINK_HEADING, NOTHING, ORDINAL_HEADING, ROLES } from '../vocabulary.js';
import { weigh } from './keys.js';
import { stateWarnings } from './states.js';
import { isPlanColumn } from '../output/csv.js';
import { hasCapacity } from '../request/periods.js';

/** Small numbers that name only the first few of many rows are more likely sprints, or priorities. */
const LEAST_SPREAD = 0.25;

/** The columns with no role. One that has neither a heading nor cells is no column. */
export function unreadColumns({ headings, cells, roles, limited }: Grid & Usage): Column[] {
  const hasRole = new Set([...ROLES.flatMap((role) => roles[role]), ...limited]);
  return cells.columns.filter((column) => !hasRole.has(column) && (headings[column.index] || column.sample.size));
}

/** Those of them that no condition, formula or limit consults either. */
export function ignoredColumns(table: Grid & Usage): Column[] {
  return unreadColumns(table).filter((column) => !table.consulted.has(column));
}

/** A missing column means "each is 1", or "numbered by place", only if no other column might have been meant. */
export function demandColumns(table: Circumstances & Grid & Usage & StatedLimits, { links, ids }: Values): void {
  const { header, roles, parameters, cells, budgets, sentences, goals } = table;
  const ignored = ignoredColumns(table).filter(({ heading }) => !isPlanColumn(header.headings, heading));
  const refuse = (role: string, unread: Column[], otherwise: string): never => {
    const headings = unread.map(({ heading }) => heading);
    const detail = `There is no ${role} column, and ${quoteAll(headings)} ${headings.length > 1 ? 'were' : 'was'} not understood. Name the column with \`${role}Column\`, or set that to none to ${otherwise}.`;
    throw badCell('/items', header.row, headings[0], detail, 'no-column');
  };
  for (const role of table.needsNumbers ? (['size', 'profit'] as const) : []) {
    const isIdle =
      role === 'profit'
        ? parameters.objective === 'size' || goals.length > 0
        : budgets.length + sentences.length + goals.length > 0 &&
          !hasCapacity(parameters) &&
          table.operation !== 'frontier' &&
          parameters.objective !== 'size';
    const isSettled = `${role}Column` in parameters || isIdle || (role === 'size' && table.stages.length > 0);
    if (roles[role].length === 0 && ignored.length > 0 && !isSettled) refuse(role, ignored, `make each ${role} 1`);
  }
  if (roles.id.length > 0 || parameters.idColumn || ignored.length === 0) return;
  const named = Object.values(links)
    .flatMap(entriesOf)
    .map(({ name }) => name);
  const isDistinct = ({ sample }: Column): boolean => sample.size >= Math.min(SAMPLE_SIZE, 0.8 * cells.rows.length);
  const isNumbering = ({ sample }: Column): boolean => [...sample].every(([cell, line]) => ids.matches(line, cell));
  const rivals = ignored.filter(
    (column) => isDistinct(column) && !isNumbering(column) && named.some((name) => column.sample.has(name)),
  );
  if (rivals.length > 0) refuse('id', rivals, 'number the rows from 1');
}

/**
 * Whether the cells name other rows, outright or in a sentence. Small numbers do so by chance. So some row must have none,
 * since every plan starts somewhere. And unless the heading sounds like links, each must name another row, and beside other
 * links the heading must not sound like a rank or a count.
 */
function holdsLinks({ heading, sample, filled }: Column, names: Names, hasLinks: boolean): boolean {
  const { found, lost, isTelling } = weigh(sample, names);
  const cells = [...sample.keys()];
  if (cells.some((cell) => mentionsLink(cell, names))) return true;
  if (found === 0 || (isTelling && !cells.every((cell) => /^[\d.]{1,3}$/.test(cell)))) return found > 0;
  const lineCount = names.ids.length;
  const hasStart = filled < lineCount || cells.some((cell) => cell === '0' || NOTHING.has(cell.toLowerCase()));
  const strays = lost.filter((name) => name !== '0');
  const isOrdinal = ORDINAL_HEADING.test(heading);
  if (LINK_HEADING.test(heading) && !isOrdinal) return hasStart && strays.length <= found;
  const isSpread =
    found > sample.size ||
    cells.some((cell) => names.find(cell) + 1 >= LEAST_SPREAD * Math.min(lineCount, SAMPLE_SIZE));
  return !(hasLinks && isOrdinal) && hasStart && isSpread && strays.length === 0;
}

/** Columns that look as if they mattered get a warning of their own, first. The others share one. */
export function warnOfUnread(table: Circumstances & Grid & Usage & Formulas & Filters, { names, links }: Values): void {
  const { roles, warnings, computed } = table;
  const headingsOf = (columns: Column[]): string[] => [...new Set(columns.map(({ heading }) => heading))];
  const ignored = ignoredColumns(table);
  const idle = ignored.filter((column) => computed.some((own) => own.column === column));
  const withLinks = ignored.filter(
    (column) =>
      !roles.aliases.includes(column) &&
      !idle.includes(column) &&
      !IDLE_LINKS.test(column.heading) &&
      holdsLinks(column, names, links.needs.length + links.blocks.length > 0),
  );
  const others = headingsOf(ignored.filter((column) => !withLinks.includes(column) && !idle.includes(column)));
  if (others.length > 0) {
    warnings.note(
      'columns',
      `The column${others.length > 1 ? 's' : ''} ${quoteAll(others)} ${others.length > 1 ? 'were' : 'was'} ignored.`,
    );
  }
  warnings.stress('finished-rows', ...stateWarnings(table, unreadColumns(table)));
  if (idle.length > 0)
    warnings.stress(
      'columns',
      `Nothing uses the computed ${quoteAll(headingsOf(idle))}. Give it a role, such as with \`profitColumn\` or \`sizeColumn\`.`,
    );
  if (withLinks.length === 0) return;
  const remedy =
    roles.needs.length > 0
      ? `If these are needs as well, head them ${quote(`${roles.needs[0].heading} 2`)}, or choose with \`needsColumn\` or \`blocksColumn\``
      : 'If these are dependencies, set `needsColumn`, or `blocksColumn` for the other direction';
  const isHierarchy =
    roles.parent.length === 0 && withLinks.some(({ heading }) => /parent|epic|part of/i.test(heading));
  warnings.stress(
    'columns',
    `Items of the table are named under ${quoteAll(headingsOf(withLinks))}, which was not read. ${remedy}.${isHierarchy ? ' If each row is a part of the one that it names, set `parentColumn`.' : ''}`,
  );
}
