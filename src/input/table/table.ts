// sheets → header → cells → formulas → roles → values → rows → limits → request
import type { Captions, Naming, Reading } from '../../generated/types.js';
import type { LongLiterals } from '../../instance/amounts.js';
import { checkInstance } from '../../instance/check.js';
import type { Instance } from '../../instance/instance.js';
import { integers } from '../../support/arrays.js';
import { KnapgraphError } from '../../support/errors.js';
import { plainHeading } from '../../support/units.js';
import { badParameter, PARAMETERS } from '../parameters.js';
import type { Received } from '../upload.js';
import { modesIn, type Grid } from './cells/cells.js';
import type { Column } from './cells/column.js';
import type { Circumstances, Sheets } from './circumstances.js';
import { chooseRows, EXCLUDED, type Rows } from './extent/rows.js';
import { badCell } from './faults.js';
import type { Formulas } from './formulas/computed.js';
import { openTable } from './open.js';
import type { Source } from './output/write.js';
import { buildRequest, type Built } from './request/request.js';
import type { Usage } from './roles/roles.js';
import { demandColumns, warnOfUnread } from './roles/unread.js';
import type { LinkSource } from './values/link-table.js';
import type { Names } from './values/names.js';
import { NUMBER_ROLES, readNames, readValues, type Values } from './values/values.js';
import { ROLES } from './vocabulary.js';

/** Turns a table into a request, and checks that like any other. Errors name the row and the column. Linear. */
export function readTable(sheets: Sheets, circumstances: Circumstances): Omit<Received, 'warnings'> {
  const { parameters, operation, limits, longLiterals } = circumstances;
  try {
    const table = openTable(sheets, circumstances);
    const values = readValues(table);
    const rows = chooseRows(table, values);
    demandColumns(table, values);
    const built = buildRequest(sheets, table, values, rows);
    const { request, columns } = built;
    warnOfUnread(table, values);
    const instance = locating(longLiterals, () => checkInstance(request, operation, limits, longLiterals, columns));
    const source = { ...sourceOf(table, values, rows), groups: built.groups };
    return {
      instance: { ...instance, captions: captionsOf(values) },
      request,
      columns,
      reading: describeReading(table, rows, built, instance),
      source,
    };
  } catch (error) {
    if (!parameters.transpose || !(error instanceof KnapgraphError) || !error.errors?.some(({ row }) => row))
      throw error;
    throw new KnapgraphError(
      error.code,
      `${error.detail}\nThe table is transposed, so row 2 is the file's column B.`,
      error.errors,
    );
  }
}

/** For a table that is refused, as far as it can be read. */
export function readNaming(sheets: Sheets, circumstances: Circumstances): Naming | undefined {
  try {
    const table = openTable(sheets, circumstances);
    readNames(table);
    return namingOf(table);
  } catch (error) {
    if (error instanceof KnapgraphError) return undefined;
    throw error;
  }
}

function namingOf({ roles: { id, aliases, needs, blocks, corequisites, conflicts, parent } }: Usage): Naming {
  const indicesOf = (...lists: Column[][]): number[] => lists.flat().map(({ index }) => index);
  return {
    id: id.at(0)?.index,
    names: indicesOf(aliases),
    links: indicesOf(needs, blocks, corequisites, conflicts, parent),
  };
}

function sourceOf(
  table: Grid & Usage & Formulas & LinkSource,
  { amounts, convention, names }: Values,
  { fate, summaries }: Rows,
): Omit<Source, 'groups'> {
  const { header, cells, computed, calculator, roles, compared } = table;
  const naming = ROLES.filter((role) => !NUMBER_ROLES.some((other) => other === role)).flatMap((role) => roles[role]);
  const indicesOf = (columns: Column[]): Set<number> => new Set(columns.map(({ index }) => index));
  return {
    ...{ header, rows: cells.rows, fate, summaries, convention },
    items: itemsByLine(fate, names),
    modesAt: (line) => modesIn(roles.mode.at(0)?.cells.at(line) ?? ''),
    naming: namingOf(table),
    linkHeader: table.linkTable?.header,
    computed: computed.map(({ column }) => column),
    numeric: indicesOf([...amounts.keys(), ...calculator.operands]),
    textual: indicesOf([...naming, ...roles.aliases, ...compared]),
  };
}

function captionsOf({ numbers }: Values): Captions {
  const [size, profit] = [numbers.size, numbers.profit].map(
    (reading) => reading && { name: plainHeading(reading.column.heading), unit: reading.unit },
  );
  return { size, profit };
}

function itemsByLine(fate: Uint8Array, names: Names): Int32Array {
  const items = integers(fate.length).fill(-1);
  let count = 0;
  fate.forEach(
    (own, line) =>
      own <= EXCLUDED && (items[line] = items[names.firstOf(line)] < 0 ? count++ : items[names.firstOf(line)]),
  );
  return items;
}

function describeReading(
  { header, roles, computed, linkTable }: Grid & Usage & Formulas & LinkSource,
  rows: Rows,
  { limits }: Built,
  { ids, graph, rules, budgets: ofWhole, timeline }: Instance,
): Reading {
  const budgets = new Set(
    [...ofWhole, ...(timeline?.periods.flatMap((period) => period.budgets) ?? [])].map(({ name }) => name),
  );
  const columns = ROLES.flatMap((role) => roles[role].slice(0, 1).map(({ heading }) => [role, heading] as const));
  const summaries = rows.summaries?.lines.filter((line) => rows.fate[line] <= EXCLUDED).length;
  return {
    ...(header.sheet.name !== undefined && { sheet: header.sheet.name }),
    ...(linkTable?.header.sheet.name !== undefined && { linksSheet: linkTable.header.sheet.name }),
    columns: Object.fromEntries(columns),
    items: ids.length,
    edges: graph.kind === 'digraph' ? graph.successors.entries.length : 0,
    ...(summaries && { summaries }),
    ...(rules.length > 0 && { rules: rules.length }),
    ...(budgets.size > 0 && { budgets: [...budgets] }),
    ...(computed.length > 0 && { computed: computed.map(({ heading, text }) => ({ heading, formula: text })) }),
    ...(limits.length > 0 && { limits }),
  };
}

const PARAMETER_OF: Record<string, string | undefined> = {
  budgets: 'atLeast',
  periods: 'period',
  goals: 'goal',
  baseline: 'baselineColumn',
};

/** Tells an error about the request as one about a cell or a parameter. */
function locating(longLiterals: LongLiterals, check: () => Instance): Instance {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof KnapgraphError) || !error.errors) throw error;
    const [{ pointer, detail }] = error.errors;
    const cell = [...longLiterals.values()].find((literal) => literal.pointer === pointer);
    if (cell?.row) throw badCell(pointer, cell.row, cell.column, detail);
    const [, first, second] = pointer.split('/');
    const name = first === 'options' || second === 'lag' ? second : (PARAMETER_OF[first] ?? first);
    throw name in PARAMETERS ? badParameter(name, detail) : error;
  }
}
