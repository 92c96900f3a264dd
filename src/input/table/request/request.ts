import type { Reading, SolveRequest, StatedLimit } from '../../../generated/types.js';
import { type Columns } from '../../../instance/columns.js';
import { floats } from '../../../support/arrays.js';
import { pointerTo, tooMany } from '../../../support/errors.js';
import { sparseOf } from '../../../support/sparse.js';
import { applyParameters } from '../../parameters.js';
import type { Grid } from '../cells/cells.js';
import type { Circumstances, Sheets } from '../circumstances.js';
import { EXCLUDED, OPEN, type Rows } from '../extent/rows.js';
import { reportFailures, type Formulas } from '../formulas/computed.js';
import type { Demands } from '../limits/demands.js';
import { readLimits } from '../limits/limits.js';
import type { StatedLimits } from '../limits/resolve.js';
import type { Usage } from '../roles/roles.js';
import { readAmount } from '../values/amount.js';
import { NumberColumn } from '../values/numbers.js';
import { NUMBER_ROLES, sizesIn, type Values } from '../values/values.js';
import { baselineOf } from './baseline.js';
import { betweenItems, readArcs } from './edges.js';
import { checkIds, readItems } from './items.js';
import { modeLinesOf, type ModeLines } from './mode-lines.js';
import { edgesBetweenIds, itemsOf, onItems, warnOfUnevenLinks, type DatesOfRows } from './modes.js';
import { linkParts } from './parts.js';
import { readPeriods, readWindows } from './periods.js';
import { warnOfProportion } from './proportion.js';
import { rootsOf } from './roots.js';
import { readRules } from './rules.js';
import { workOf } from './stages.js';

export interface Built {
  readonly request: SolveRequest;
  /** Its items and edges, unless it has those itself. */
  readonly columns?: Columns;
  /** What each limit sentence became. */
  readonly limits: Required<Reading>['limits'];
  readonly groups: StatedLimit['groups'][];
}

/** The request that the table and the parameters stand for. Throws all the faults that have been found by now. */
export function buildRequest(
  sheets: Sheets,
  table: Circumstances & Grid & Usage & Formulas & StatedLimits,
  values: Values,
  rows: Rows,
): Built {
  const { parameters, warnings, limits } = table;
  const { isServed, ...own } = readArcs(table, values, rows);
  const { arcs, rules: ofParts } = linkParts(table, values, rows, own);
  const rules = readRules(table, values, rows);
  checkIds(table, values, rows);
  const modeLines = modeLinesOf(sheets, { table, values, rows });
  const items = readItems(modeLines.table, modeLines.values, modeLines.rows);
  reportFailures(modeLines.table, modeLines.rows);
  const {
    demands,
    limits: sentences,
    groups,
    goals,
  } = readLimits(modeLines.table, modeLines.values, modeLines.rows, items.quantity);
  const windows = readWindows(table, rows);
  const baseline = baselineOf({ table, values, rows });
  table.faults.throwIfAny();
  if (items.ids.length > limits.maxItems) throw tooMany('items', limits.maxItems, 'KNAPGRAPH_MAX_ITEMS');
  if (arcs.tails.length > limits.maxEdges) throw tooMany('edges', limits.maxEdges, 'KNAPGRAPH_MAX_EDGES');

  if (items.ids.length === 0) warnings.stress('items', 'The table has no rows to choose from, so there are no items.');
  else if (!rows.fate.includes(OPEN))
    warnings.stress(
      'items',
      'Every item is excluded, so nothing can be chosen. Check `excludeWhere`, `blankSize` and `blankProfit`.',
    );
  const periods = readPeriods(table, values, rows, demands);
  // A request needs a capacity or a budget, even where counts are all its limits.
  if (sentences.length > 0 && demands.uses.size === 0 && !periods && parameters.capacity === undefined)
    demands.addBudget('items', { range: { atLeast: 0 } }, sparseOf(floats(items.ids.length).fill(1)), '`limit`');
  const request: SolveRequest = {
    items: [],
    rules: [...rules, ...ofParts, ...demands.rules],
    budgets: demands.budgetsIn(undefined),
    ...(periods && { periods }),
    ...(goals.length > 0 && { goals }),
    ...(baseline && { baseline }),
  };
  applyParameters(request, parameters, items.ids);
  // The edges have their direction already.
  request.graph = parameters.lag === undefined ? {} : { lag: parameters.lag };
  if (parameters.constraint === 'connected') request.roots = rootsOf(table, values, rows, isServed);
  if (parameters.capacity !== undefined) {
    const sizes = sizesIn(values);
    request.capacity = readAmount('capacity', parameters.capacity, sizes, values.convention, warnings);
    if (items.size) warnOfProportion('`capacity`', request.capacity, sizes, table, rows);
  }
  for (const role of NUMBER_ROLES) noteRounding(role, role, modeLines.values.numbers[role], modeLines.table);
  for (const [name, reading] of demands.readings)
    noteRounding(pointerTo('/budgets', name), 'uses', reading, modeLines.table);
  for (const stage of values.stages) noteRounding('size', 'stages', stage, table);

  const { roles, stages } = table;
  if (roles.mode.length + roles.duration.length + stages.length > 0 || parameters.spread) {
    addItems(request, modeLines, { ...items, ...windows }, demands, rows);
    warnOfUnevenLinks({ table, values, rows });
    request.graph.edges = edgesBetweenIds(arcs, { table, values, rows });
    return { request, limits: sentences, groups };
  }
  const idsWhere = (test: (line: number) => boolean): string[] =>
    rows.lines.filter(test).map((line) => values.ids.at(line));
  request.include = [...(request.include ?? []), ...idsWhere((line) => rows.isIncluded[line] === 1)];
  request.exclude = [...(request.exclude ?? []), ...idsWhere((line) => rows.fate[line] === EXCLUDED)];
  const columns = { ...items, ...windows, edges: betweenItems(arcs, rows), uses: demands.uses };
  return { request, columns, limits: sentences, groups };
}

/** Items with modes or stages do not fit into columns, so they go into the request itself. The dates are by item of the `rows`. */
function addItems(request: SolveRequest, modeLines: ModeLines, columns: Columns, demands: Demands, rows: Rows): void {
  const { periods, include = [], exclude = [], rules = [] } = request;
  const placeOf = new Map(rows.lines.map((line, place) => [line, place]));
  const datesOf: DatesOfRows = (line) => {
    const place = placeOf.get(line)!;
    return {
      earliest: columns.earliest?.[place],
      latest: columns.latest?.[place],
      startsIn: columns.startsIn?.[place],
    };
  };
  const names = periods?.map(({ name }) => name) ?? [];
  const works = workOf(modeLines, columns, demands, periods, (place) => {
    const line = modeLines.rows.lines[place];
    const {
      earliest = names[0],
      latest = names.at(-1)!,
      startsIn = names,
    } = datesOf(modeLines.origins?.[line] ?? line);
    const starts = startsIn.map((name) => names.indexOf(name)).filter((start) => start >= names.indexOf(earliest));
    return { starts, last: names.indexOf(latest) };
  });
  const own = itemsOf(modeLines, columns, works, datesOf);
  modeLines.table.faults.throwIfAny();
  [request.items, request.rules] = [own.items, rules.flatMap(onItems)];
  [request.include, request.exclude] = [include.concat(own.include), exclude.concat(own.exclude)];
}

/** Notes a cell that has more digits than a double holds. */
function noteRounding(
  kind: string,
  field: string,
  reading: NumberColumn | undefined,
  { cells, longLiterals }: Circumstances & Grid,
): void {
  if (!reading?.rounding) return;
  const { line, detail } = reading.rounding;
  longLiterals.set(kind, {
    pointer: `/items/${line}/${field}`,
    detail,
    row: cells.rows[line],
    column: reading.column.heading,
  });
}
