// Reads what the cells of each role say. What is wrong with a cell counts only later, if its line becomes an item.
import { quote, quoteAll } from '../../../support/errors.js';
import type { Column } from '../cells/cells.js';
import { findConvention } from './convention.js';
import { Links, warnOfSeparators } from './links.js';
import { Names, UNKNOWN } from './names.js';
import type { Convention } from './notation.js';
import { NumberColumn } from './numbers.js';
import { isGuess } from '../roles/roles.js';
import type { Table } from '../table.js';
import { Texts } from '../cells/texts.js';

export const NUMBER_ROLES = ['size', 'profit', 'quantity'] as const;
export type NumberRole = (typeof NUMBER_ROLES)[number];
type LinkRole = 'needs' | 'blocks' | 'conflicts';

export interface Values {
  /** By line. With no id column, its place from 1. */
  readonly ids: Texts;
  readonly names: Names;
  /** Undefined if no cell shows it. */
  readonly convention: Convention | undefined;
  readonly numbers: Partial<Record<NumberRole, NumberColumn>>;
  /** By budget. */
  readonly uses: NumberColumn[];
  readonly links: Record<LinkRole, Links>;
}

export function readValues(table: Table): Values {
  const { header, cells, roles, parameters, limits, warnings } = table;
  const ids = roles.id.at(0)?.cells ?? Texts.of(cells.rows.map((_, line) => `${line + 1}`));
  const aliases = roles.aliases.map((column) => column.cells);
  const names = new Names(ids, aliases, parameters.needsSeparator, limits.maxEdges);

  const isSettling = (role: NumberRole): Column[] =>
    roles[role].filter((column) => table.needsNumbers || !isGuess(header, role, column));
  const budgeted = table.budgets.map(({ index }) => cells.columns[index]);
  const convention =
    parameters.decimalSeparator ?? findConvention([...NUMBER_ROLES.flatMap(isSettling), ...budgeted], table);
  const numbers: Values['numbers'] = {};
  for (const role of NUMBER_ROLES) {
    for (const column of roles[role]) warnings.push(...(numbers[role] = new NumberColumn(column, convention)).warnings);
  }
  const uses = budgeted.map((column) => new NumberColumn(column, convention));
  warnings.push(...uses.flatMap((column) => column.warnings));
  const links = {
    needs: readLinksOf('needs', table, names),
    blocks: readLinksOf('blocks', table, names),
    conflicts: readLinksOf('conflicts', table, names),
  };
  const doubt = parameters.constraint !== 'one-neighbor' && !parameters.needsSeparator && warnOfSeparators(links.needs);
  if (doubt) warnings.push(doubt);
  return { ids, names, convention, numbers, uses, links };
}

/** A column that only sounds like links loses its role if it names no item at all: "Blocked by" may hold prose. */
function readLinksOf(role: LinkRole, table: Table, names: Names): Links {
  const { header, roles, parameters, limits, warnings } = table;
  const links = new Links(roles[role], names, limits);
  const isAllGuessed = roles[role].every((column) => isGuess(header, role, column));
  const foreign = [...links.unusual.values()].filter(({ target, fault }) => target === UNKNOWN && !fault);
  const isForeign = links.length > 0 && foreign.length === links.length;
  if (!isAllGuessed || !isForeign || parameters.unknownNeeds || roles.id.length === 0) return links;
  const examples = quoteAll([...new Set(foreign.map(({ name }) => name))], 3);
  warnings.unshift(
    `The column ${quote(foreign[0].column.heading)} names no item of the table, only ${examples}, so it was not read. To read it, set \`unknownNeeds\`.`,
  );
  roles[role] = [];
  return new Links([], names, limits);
}
