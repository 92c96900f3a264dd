import type { Item } from '../../generated/types.js';
import { checkInstance } from '../../instance/check.js';
import type { Instance, Limits, Operation } from '../../instance/instance.js';
import { indicesWhere } from '../../support/arrays.js';
import { KnapgraphError, quote, tooMany } from '../../support/errors.js';
import { applyParameters, badParameter, PARAMETERS, type Parameters } from '../parameters.js';
import { readCells, type Cells } from './cells.js';
import { findHeader, quoteAll, type Header, type Role } from './header.js';
import { needsReader } from './needs.js';
import { findConvention, readNumbers } from './numbers.js';
import { badCell } from './rows.js';
import { findTotals } from './totals.js';

const NUMBER_ROLES = ['size', 'profit'] as const;

/** Turns a table into a request, and checks that like any other. Errors name the row and the column. Linear. */
export function readTable(
  text: string,
  parameters: Parameters,
  operation: Operation,
  limits: Limits,
  warnings: string[],
): Instance {
  const header = findHeader(text, parameters);
  const table = new Table(header, readCells(text, header, limits, warnings), parameters, limits);
  if (operation !== 'recognize') table.demandNumbers();
  const request = table.toRequest(warnings);
  applyParameters(request, parameters);
  try {
    return checkInstance(request, operation, limits);
  } catch (error) {
    throw table.locate(error);
  }
}

class Table {
  /** The line of `cells` that each item, and each edge, comes from. */
  private itemLines: number[] = [];
  private readonly edgeLines: number[] = [];

  constructor(
    private readonly header: Header,
    private readonly cells: Cells,
    private readonly parameters: Parameters,
    private readonly limits: Limits,
  ) {}

  /** A missing column means "each is 1" only if no other column might have been meant. */
  demandNumbers(): void {
    const { header, cells, parameters } = this;
    for (const role of parameters.objective === 'size' ? (['size'] as const) : NUMBER_ROLES) {
      if (header.columns[role] >= 0 || cells.ignored.length === 0 || `${role}Column` in parameters) continue;
      const detail = `There is no ${role} column, and ${quoteAll(cells.ignored)} was not understood. Name the column with \`${role}Column\`, or set that to none to make each ${role} 1.`;
      throw badCell('/items', header.row, cells.ignored[0], detail);
    }
  }

  toRequest(warnings: string[]): { items: Item[]; graph: { edges: string[][] } } {
    const { header, cells, parameters } = this;
    if (parameters.totalsRow) {
      for (const column of [cells.id, cells.size, cells.profit, cells.needs, cells.rows]) column.pop();
    }
    const roles = NUMBER_ROLES.filter((role) => header.columns[role] >= 0);
    const columns = roles.map((role) => ({
      cells: cells[role],
      fault: (line: number, detail: string) => this.fault(`/items/${line}/${role}`, line, role, detail),
    }));
    const convention = parameters.decimalSeparator ?? findConvention(columns, header.delimiter, warnings);
    const numbers = columns.map((column) => readNumbers(column, convention));
    const edges = this.readEdges();

    let needed: Set<string> | undefined;
    const isLinked = (line: number): boolean =>
      Boolean(cells.needs[line]) || (needed ??= new Set(edges.map((edge) => edge[1]))).has(cells.id[line]);
    const totals =
      parameters.totalsRow === false
        ? new Set<number>()
        : findTotals({ ids: cells.id, rows: cells.rows, numbers, isLinked }, warnings);
    if (totals.size > 0)
      warnings.push(
        `Skipped as totals: ${quoteAll([...totals].map((line) => `row ${cells.rows[line]}`)).replaceAll('"', '')}.`,
      );

    this.itemLines = indicesWhere(cells.id.length, (line) => !totals.has(line));
    const items = this.itemLines.map((line, index) => {
      const item: Item = { id: cells.id[line] };
      if (!item.id)
        throw this.fault(
          `/items/${index}/id`,
          line,
          'id',
          'The cell is empty. Give the item an id, or remove the row.',
        );
      roles.forEach((role, column) => {
        item[role] = numbers[column][line];
        if (Number.isNaN(item[role]))
          throw this.fault(
            `/items/${index}/${role}`,
            line,
            role,
            'The cell is empty. Enter a number, or remove the row.',
          );
      });
      return item;
    });
    return { items, graph: { edges } };
  }

  private readEdges(): string[][] {
    const { cells, limits } = this;
    const readingsOf = needsReader(cells.id, this.parameters, limits.maxEdges);
    const edges: string[][] = [];
    cells.needs.forEach((cell, line) => {
      if (cell === '') return;
      const [needs, other] = readingsOf(cell);
      if (other) {
        const detail = `${quote(cell)} can be split into ids in more than one way. Set \`needsSeparator\` to a sign that no id holds.`;
        throw this.fault(`/graph/edges/${edges.length}`, line, 'needs', detail);
      }
      if (edges.length + needs.length > limits.maxEdges) throw tooMany('edges', limits.maxEdges, 'KNAPGRAPH_MAX_EDGES');
      for (const needed of needs) {
        edges.push([cells.id[line], needed]);
        this.edgeLines.push(line);
      }
    });
    return edges;
  }

  /** An error about the request, told as one about the table or a parameter. */
  locate(error: unknown): unknown {
    if (!(error instanceof KnapgraphError) || !error.errors) return error;
    const [{ pointer, detail }] = error.errors;
    const [, first, second, third] = pointer.split('/');
    if (first === 'items' && third) return this.fault(pointer, this.itemLines[Number(second)], third as Role, detail);
    if (second === 'edges') return this.fault(pointer, this.edgeLines[Number(third)], 'needs', detail);
    const name = first === 'options' ? second : first;
    return name in PARAMETERS ? badParameter(name, detail) : error;
  }

  private fault(pointer: string, line: number, role: Role, detail: string): KnapgraphError {
    return badCell(pointer, this.cells.rows[line], this.header.headings[this.header.columns[role]], detail);
  }
}
