// What /v1/read gives: an upload as the JSON request that it stands for, and a table as it stands in its file.
import type { Id, Item, ReadAnswer, SolveRequest, SourceTable } from '../generated/types.js';
import { forEachArc, type Digraph } from '../graph/digraph.js';
import type { Columns } from '../instance/columns.js';
import type { Limits } from '../instance/instance.js';
import { KnapgraphError, tooMany } from '../support/errors.js';
import { entriesOf } from '../support/indexed.js';
import { partsOf } from './message-parts.js';
import { parseParameters } from './parameters.js';
import { findHeader, type Header } from './table/extent/header.js';
import { DONE, EXCLUDED, SKIPPED } from './table/extent/rows.js';
import { amountsOf } from './table/output/amounts.js';
import type { Echoed } from './table/output/workbook.js';
import type { Source } from './table/output/write.js';
import { statedIn } from './table/stated.js';
import { readNaming } from './table/table.js';
import { readUpload, sheetsOf, unpacked, type Received, type Upload } from './upload.js';
import { Warnings } from './warnings.js';

/** The answer has an object for each item and a string for each cell. */
const CELLS_PER_ITEM = 4;

/** A table that has a header but cannot be read is still given back, with its problem, so that a caller can show both. */
export async function echo(given: Upload, limits: Limits): Promise<ReadAnswer> {
  const upload = await unpacked(given);
  try {
    const received = await readUpload(upload, 'read', limits, false);
    const notices = received.warnings.all.map((warning) => ({ ...warning, parts: partsOf(warning.detail) }));
    return {
      ...echoOf(received, limits),
      ...(received.source && { stated: statedIn(parseParameters(upload.parameters, true), received.source.groups) }),
      ...(notices.length > 0 && { notices }),
    };
  } catch (error) {
    if (upload.format === 'json' || !(error instanceof KnapgraphError) || error.status !== 422) throw error;
    const [parameters, warnings] = [parseParameters(upload.parameters, true), new Warnings()];
    const sheets = await sheetsOf(upload, parameters, limits, warnings);
    const clues = { parameters, mentioned: [], hasLinks: sheets.links !== undefined };
    const header = findHeader(sheets.items, clues, warnings);
    const naming = readNaming(sheets, { parameters, operation: 'read', limits, warnings, longLiterals: new Map() });
    const errors = error.errors?.map((fault) => ({ ...fault, parts: partsOf(fault.detail) }));
    return {
      table: { ...tableOf(header, limits), naming },
      stated: statedIn(parameters),
      problem: { ...error.toJSON(), errors },
    };
  }
}

/** For an upload that was read without scanning. */
export function echoOf(received: Received, limits: Limits): Echoed {
  const [{ instance, request, columns, source, reading }, warnings] = [received, received.warnings.texts];
  return {
    request: columns ? { ...request, ...listsOf(columns, instance.graph as Digraph, request.graph?.lag) } : request,
    ...(source && { table: tableOf(source.header, limits, source) }),
    ...(source?.linkHeader && { links: tableOf(source.linkHeader, limits) }),
    reading,
    ...(warnings.length > 0 && { warnings }),
  };
}

function listsOf(
  { ids, labels, size, profit, quantity, uses, earliest, latest, startsIn }: Columns,
  graph: Digraph,
  lag: number | undefined,
): Pick<SolveRequest, 'items' | 'graph'> {
  const budgets = uses instanceof Map ? [...uses] : [];
  const usesByItem = Array.from({ length: budgets.length > 0 ? ids.length : 0 }, (): [string, number][] => []);
  for (const [name, { indices, values }] of budgets)
    indices.forEach((item, entry) => usesByItem[item].push([name, values[entry]]));
  const names = entriesOf(ids);
  const items = names.map((id, item): Item => ({
    id,
    label: labels?.at(item) || undefined,
    size: size?.[item],
    profit: profit?.[item],
    quantity: quantity?.[item],
    earliest: earliest?.[item],
    latest: latest?.[item],
    startsIn: startsIn?.[item],
    uses: usesByItem[item] && Object.fromEntries(usesByItem[item]),
  }));
  const edges: Id[][] = [];
  forEachArc(graph, (tail, head) => edges.push([names[tail], names[head]]));
  return { items, graph: { edges, lag } };
}

function tableOf(
  { sheet, sheets, row: headerRow, lastRow, headings }: Header,
  { maxItems }: Limits,
  source?: Source,
): SourceTable {
  const rows: SourceTable['rows'] = [];
  const computed = source?.computed ?? [];
  const stored: (number | undefined)[][] = [];
  let [lineCount, cellCount] = [0, 0];
  sheet.forEachRow(({ number, cells: texts, values = [] }) => {
    let cells = entriesOf(texts);
    if (number <= lastRow || !cells.some(Boolean)) return;
    if ((cellCount += cells.length + computed.length) > CELLS_PER_ITEM * maxItems)
      throw tooMany('cells to give back', CELLS_PER_ITEM * maxItems, 'KNAPGRAPH_MAX_ITEMS');
    const line = number === source?.rows[lineCount] ? lineCount++ : undefined;
    if (line !== undefined && computed.length > 0) {
      cells = [...headings.map((_, index) => texts.at(index)), ...computed.map((column) => column.cells.at(line))];
      values = [...headings.map((_, index) => values[index]), ...computed.map((column) => column.values[line])];
    }
    stored.push(values);
    const fate = line === undefined ? SKIPPED : source!.fate[line];
    const modes = fate <= EXCLUDED ? source!.modesAt(line!) : [];
    const level = sheet.levelOf?.(number);
    rows.push({
      row: number,
      cells,
      ...(fate <= EXCLUDED && { item: source!.items[line!] }),
      ...(modes.length > 0 && { modes }),
      ...(fate === DONE && { done: true }),
      ...(line !== undefined && source!.summaries?.has(line) && { summary: true }),
      ...(level && { level }),
    });
  });
  const all = [...headings, ...computed.map(({ heading }) => heading)];
  const hasRoom = all.length * rows.length <= CELLS_PER_ITEM * maxItems;
  return {
    headings: all,
    headerRow,
    delimiter: sheet.delimiter ?? ',',
    ...(sheets.length > 0 && { sheets }),
    ...(source && { naming: source.naming }),
    ...(source?.summaries?.isGrouping && { grouped: true }),
    ...(rows.some(({ level }) => level) && { summaryBelow: sheet.isSummaryBelow && !source?.summaries }),
    rows,
    ...(hasRoom && { amounts: amountsOf(all, rows, stored, source) }),
  };
}
