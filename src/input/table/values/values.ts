// Reads what the cells of each role say. What is wrong with a cell counts only later, if its line becomes an item.
import { quote, quoteAll } from '../../../support/errors.js';
import { takesOneNeed } from '../../parameters.js';
import type { Grid } from '../cells/cells.js';
import { Column } from '../cells/column.js';
import type { Texts } from '../cells/texts.js';
import type { Circumstances } from '../circumstances.js';
import type { Filters } from '../extent/conditions.js';
import type { Formulas } from '../formulas/computed.js';
import { chooseNames } from '../roles/keys.js';
import { isGuess, type Usage } from '../roles/roles.js';
import { ignoredColumns } from '../roles/unread.js';
import { findConvention } from './convention.js';
import { addLinks, type LinkRole, type LinkSource } from './link-table.js';
import { Links, warnOfSeparators } from './links.js';
import { UNKNOWN, type Names } from './names.js';
import type { Convention } from './notation.js';
import { NumberColumn } from './numbers.js';
import { areLinksInWords } from './relations.js';
import { demandOneUnit } from './units.js';

export const NUMBER_ROLES = ['size', 'profit', 'quantity'] as const;
export type NumberRole = (typeof NUMBER_ROLES)[number];

export interface Values {
  /** By line. With no id column, its place from 1. */
  readonly ids: Texts;
  readonly names: Names;
  /** A column in which more of the links would be found. */
  readonly rival: Column | undefined;
  /** Undefined if no cell shows it. */
  readonly convention: Convention | undefined;
  /** Every column that has a role of numbers or a limit, and the same by role. */
  readonly amounts: Map<Column, NumberColumn>;
  readonly numbers: Partial<Record<NumberRole, NumberColumn>>;
  readonly stages: NumberColumn[];
  readonly links: Record<LinkRole | 'corequisites', Links>;
}

/** Settles which columns hold the ids and the links. */
export function readNames(table: Circumstances & Grid & Usage & Filters & LinkSource): Pick<Values, 'names' | 'rival'> {
  const { names, rival } = chooseNames(table);
  adoptLinksInWords(table, names);
  return { names, rival };
}

export function readValues(table: Circumstances & Grid & Usage & Formulas & Filters & LinkSource): Values {
  const { header, roles, parameters, limited, warnings } = table;
  const { names, rival } = readNames(table);

  const isSettling = (role: NumberRole): Column[] =>
    roles[role].filter((column) => table.needsNumbers || !isGuess(header, role, column));
  const convention =
    table.calculator.convention ?? findConvention([...NUMBER_ROLES.flatMap(isSettling), ...limited], table);
  const { amounts, numbers, stages } = readNumbers(table, convention);
  warnings.note('numbers', ...[...amounts.values()].flatMap((column) => column.warnings));
  if (table.needsNumbers)
    demandOneUnit(
      table,
      [...amounts.values()].filter((column) => column !== numbers.quantity),
    );

  const links = {
    needs: readLinksOf('needs', table, names),
    blocks: readLinksOf('blocks', table, names),
    corequisites: readLinksOf('corequisites', table, names),
    conflicts: readLinksOf('conflicts', table, names),
  };
  const doubt = !takesOneNeed(parameters) && !parameters.needsSeparator && warnOfSeparators(links.needs);
  if (doubt) warnings.note('numbers', doubt);
  if (table.linkTable) addLinks(table.linkTable, table, names, links);
  return { ids: names.ids, names, rival, convention, amounts, numbers, stages, links };
}

export function readNumbers(
  { roles, limited, stages }: Usage,
  convention: Convention | undefined,
): Pick<Values, 'amounts' | 'numbers' | 'stages'> {
  const columns = new Set([...NUMBER_ROLES.flatMap((role) => roles[role]), ...limited]);
  const amounts = new Map([...columns].map((column) => [column, new NumberColumn(column, convention)]));
  const numbers = Object.fromEntries(NUMBER_ROLES.map((role) => [role, amounts.get(roles[role][0])]));
  return { amounts, numbers, stages: stages.map((column) => amounts.get(column)!) };
}

/** The column in whose notation a capacity is written. */
export function sizesIn({ numbers, stages }: Values): NumberColumn {
  return numbers.size ?? stages.at(0) ?? new NumberColumn(new Column(-1, ''));
}

/** The file's own numbers that the items' amounts rest on. A row of totals would add these up. */
export function additiveColumns({ header, calculator }: Grid & Formulas, { amounts, numbers }: Values): NumberColumn[] {
  const operands = [...calculator.operands]
    .filter((column) => !amounts.has(column))
    .map((column) => calculator.numbersOf(column));
  return [...amounts.values(), ...operands].filter(
    (own) => own !== numbers.quantity && own.column.index < header.headings.length,
  );
}

/** A column that holds nothing but such words as "Blocked by #7" needs no heading to say what it is. */
function adoptLinksInWords(table: Circumstances & Grid & Usage, names: Names): void {
  if (table.parameters.needsColumn) return;
  const columns = ignoredColumns(table).filter(({ sample }) => areLinksInWords([...sample.keys()], names));
  table.cells.load(columns);
  table.roles.needs.push(...columns);
}

/** A column that only sounds like links loses its role if it names no item at all: "Blocked by" may hold prose. */
function readLinksOf(role: keyof Values['links'], table: Circumstances & Grid & Usage, names: Names): Links {
  const { header, roles, parameters, limits, warnings } = table;
  const links = new Links(roles[role], names, limits);
  const isAllGuessed = roles[role].every((column) => isGuess(header, role, column));
  const foreign = [...links.unusual.values()].filter(({ target, fault }) => target === UNKNOWN && !fault);
  const isForeign = links.length > 0 && foreign.length === links.length;
  if (!isAllGuessed || !isForeign || parameters.unknownNeeds || roles.id.length === 0) return links;
  const examples = quoteAll([...new Set(foreign.map(({ name }) => name))], 3);
  warnings.stress(
    'links',
    `The column ${quote(foreign[0].column.heading)} names no item of the table, only ${examples}, so it was not read. To read it, set \`idColumn\` to the column that has those, or else \`unknownNeeds\`.`,
  );
  roles[role] = [];
  return new Links([], names, limits);
}
