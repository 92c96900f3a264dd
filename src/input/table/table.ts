// sheets → header → cells → roles → values → rows → request
import type { Reading } from '../../generated/types.js';
import type { LongLiterals } from '../../instance/amounts.js';
import { checkInstance } from '../../instance/check.js';
import type { Instance, Limits, Operation } from '../../instance/instance.js';
import { KnapgraphError } from '../../support/errors.js';
import { badParameter, PARAMETERS, type Parameters } from '../parameters.js';
import type { Received } from '../upload.js';
import { readBudgetColumns, type BudgetColumn } from './limits/budgets.js';
import { readCells, type Cells } from './cells/cells.js';
import { readConditions, type Condition } from './extent/conditions.js';
import { badCell, Faults } from './faults.js';
import { findHeader, type Header } from './extent/header.js';
import { RANKS } from './roles/headings.js';
import { buildRequest, noteRoundings } from './request/request.js';
import { assignRoles, type Roles } from './roles/roles.js';
import { chooseRows } from './extent/rows.js';
import type { Sheet } from './cells/sheet.js';
import { demandColumns, warnOfUnread } from './roles/unread.js';
import { readValues } from './values/values.js';
import { ROLES } from './vocabulary.js';

/** What an upload brings to its reader, and what the reader adds to. */
export interface Circumstances {
  readonly parameters: Parameters;
  readonly operation: Operation;
  readonly limits: Limits;
  readonly warnings: string[];
  readonly longLiterals: LongLiterals;
}

/** A table whose columns have their roles. */
export interface Table extends Circumstances {
  readonly header: Header;
  readonly conditions: Condition[];
  readonly budgets: BudgetColumn[];
  readonly cells: Cells;
  readonly roles: Roles;
  readonly faults: Faults;
  readonly needsNumbers: boolean;
}

/** Turns a table into a request, and checks that like any other. Errors name the row and the column. Linear. */
export function readTable(sheets: Sheet[], circumstances: Circumstances): Omit<Received, 'warnings'> {
  const { operation, limits, longLiterals } = circumstances;
  const table = openTable(sheets, circumstances);
  const values = readValues(table);
  demandColumns(table, values);
  const rows = chooseRows(table, values);
  const { request, columns } = buildRequest(table, values, rows);
  noteRoundings(table, values, longLiterals);
  warnOfUnread(table, values);
  try {
    const instance = checkInstance(request, operation, limits, longLiterals, columns);
    const source = { header: table.header, rows: table.cells.rows, fate: rows.fate };
    return { instance, request, columns, reading: describeReading(table, instance), source };
  } catch (error) {
    throw locate(error, longLiterals);
  }
}

function openTable(sheets: Sheet[], circumstances: Circumstances): Table {
  const { parameters, operation, limits, warnings } = circumstances;
  const header = findHeader(sheets, parameters, warnings);
  const conditions = readConditions(parameters, header.headings);
  const budgets = readBudgetColumns(parameters, header);
  const isWanted = (index: number): boolean =>
    ROLES.some((role) => header.ranks[role][index] < RANKS.none) ||
    conditions.some(({ indices }) => indices.includes(index)) ||
    budgets.some((budget) => budget.index === index);
  const faults = new Faults();
  const cells = readCells(header, isWanted, limits, faults, warnings);
  const needsNumbers = operation !== 'recognize';
  const roles = assignRoles(header, cells.columns, parameters, needsNumbers);
  return { ...circumstances, header, conditions, budgets, cells, roles, faults, needsNumbers };
}

function describeReading({ header, roles }: Table, { ids, graph, rules, budgets }: Instance): Reading {
  const columns = ROLES.flatMap((role) => roles[role].slice(0, 1).map(({ heading }) => [role, heading] as const));
  return {
    ...(header.sheet.name !== undefined && { sheet: header.sheet.name }),
    columns: Object.fromEntries(columns),
    items: ids.length,
    edges: graph.kind === 'digraph' ? graph.successors.entries.length : 0,
    ...(rules.length > 0 && { rules: rules.length }),
    ...(budgets.length > 0 && { budgets: budgets.map(({ name }) => name) }),
  };
}

/** An error about the request, told as one about a cell or a parameter. */
function locate(error: unknown, longLiterals: LongLiterals): unknown {
  if (!(error instanceof KnapgraphError) || !error.errors) return error;
  const [{ pointer, detail }] = error.errors;
  const cell = [...longLiterals.values()].find((literal) => literal.pointer === pointer);
  if (cell?.row) return badCell(pointer, cell.row, cell.column, detail);
  const [, first, second] = pointer.split('/');
  const name = first === 'options' ? second : first === 'budgets' ? 'atLeast' : first;
  return name in PARAMETERS ? badParameter(name, detail) : error;
}
