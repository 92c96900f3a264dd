import type { Reading, SolveRequest } from '../generated/types.js';
import type { LongLiterals } from '../instance/amounts.js';
import { checkInstance } from '../instance/check.js';
import type { Columns } from '../instance/columns.js';
import { warningsAbout } from '../instance/doubts.js';
import type { Instance, Limits, Operation } from '../instance/instance.js';
import { withoutNulls } from '../instance/nulls.js';
import { asBuffer } from '../support/arrays.js';
import { invalid, KnapgraphError, tooMany } from '../support/errors.js';
import { scanDirectly } from './direct/direct.js';
import { parseJson } from './json.js';
import { findRounding } from './literal.js';
import {
  applyParameters,
  badParameter,
  isPlainNumber,
  parseNumber,
  parseParameters,
  type Parameters,
  type RawParameters,
} from './parameters.js';
import type { Source } from './table/output/write.js';
import type { Sheets } from './table/circumstances.js';
import { decodeText, emptyInput, unreadable } from './text.js';
import { Warnings } from './warnings.js';

/** An instance as it arrives: a request body, or a file. */
export interface Upload {
  readonly body: Uint8Array;
  /**
   * `csv` stands for any table. A workbook is told from text by its first bytes, whatever it is called. `form` is
   * multipart/form-data, whose `boundary` is among the parameters.
   */
  readonly format: 'json' | 'csv' | 'form';
  readonly parameters: RawParameters;
  /** A table with a row for each link. */
  readonly links?: Uint8Array;
}

export interface Received {
  readonly instance: Instance;
  /** What was checked. Where there are `columns`, they hold its items and edges. */
  readonly request: SolveRequest;
  readonly columns?: Columns;
  readonly warnings: Warnings;
  /** Of a table: how it was understood, and what it takes to give it back. */
  readonly reading?: Reading;
  readonly source?: Source;
}

/** A zip archive, or the container of .xls and of protected workbooks. */
export function isWorkbook(body: Uint8Array): boolean {
  return ['504b0304', 'd0cf11e0'].includes(asBuffer(body).toString('hex', 0, 4));
}

/** From bytes to a checked instance. Without `mayScan`, JSON always takes the plain path. Linear. */
export async function readUpload(
  upload: Upload,
  operation: Operation,
  limits: Limits,
  mayScan = true,
): Promise<Received> {
  const received = await readInstance(await unpacked(upload), operation, limits, mayScan);
  received.warnings.note('items', ...warningsAbout(received.instance, operation));
  return received;
}

/** The same upload, as no form. */
export async function unpacked(upload: Upload): Promise<Upload> {
  return upload.format === 'form' ? (await import('./form.js')).unpackForm(upload) : upload;
}

async function readInstance(upload: Upload, operation: Operation, limits: Limits, mayScan: boolean): Promise<Received> {
  const body = asBuffer(upload.body);
  if (body.length > limits.maxBodyBytes) throw tooMany('bytes', limits.maxBodyBytes, 'KNAPGRAPH_MAX_BODY_BYTES');
  const parameters = parseParameters(upload.parameters, upload.format !== 'json');
  const { capacity } = parameters;
  const warnings = new Warnings();
  const longLiterals: LongLiterals = new Map();
  const rounding = capacity !== undefined && isPlainNumber(capacity) && findRounding(capacity);
  if (rounding) longLiterals.set('size', { pointer: '/capacity', detail: rounding });

  if (upload.format !== 'json') {
    const { readTable } = await import('./table/table.js');
    const sheets = await sheetsOf(upload, parameters, limits, warnings);
    return { ...readTable(sheets, { parameters, operation, limits, warnings, longLiterals }), warnings };
  }
  if (upload.links)
    throw invalid('/graph', 'A table of links goes only with a table of items. Put them in `graph.edges`.', '');
  if (isWorkbook(body)) throw unreadable('The input is a workbook, not JSON. Send it with the media type of a table.');
  const readJson = async (text: string, columns?: Columns): Promise<Received> => {
    const literals = new Map(longLiterals);
    const parsed = await parseJson(text, limits, literals);
    const request = /:\s*null\b/.test(text) ? withoutNulls(parsed) : parsed;
    const fields = { ...parameters, ...(capacity !== undefined && { capacity: parseNumber('capacity', capacity) }) };
    applyParameters(request, fields, columns?.ids);
    return {
      instance: checkInstance(request, operation, limits, literals, columns),
      request: request as SolveRequest,
      columns,
      warnings,
    };
  };
  const scanned = mayScan && parameters.encoding === undefined ? scanDirectly(body, limits) : undefined;
  try {
    if (scanned) return await readJson(scanned.rest, scanned.columns);
  } catch (error) {
    // The plain path words a fault better, but a limit just the same.
    if (!(error instanceof KnapgraphError) || error.code === 'limit-exceeded') throw error;
  }
  return readJson(textOf(body, parameters, warnings));
}

function textOf(body: Buffer, { encoding }: Parameters, warnings: Warnings): string {
  const text = decodeText(body, encoding, warnings);
  if (/\S/.test(text)) return text;
  throw emptyInput();
}

export async function sheetsOf(
  upload: Upload,
  parameters: Parameters,
  limits: Limits,
  warnings: Warnings,
): Promise<Sheets> {
  const { sheet, linksSheet } = parameters;
  const open = async (
    bytes: Uint8Array,
    names: Pick<Parameters, 'sheet' | 'linksSheet'>,
    hasItems: boolean,
  ): Promise<Sheets> => {
    const body = asBuffer(bytes);
    if (isWorkbook(body)) return (await import('./workbook/workbook.js')).workbookSheets(body, names, limits, hasItems);
    const [idle] = Object.entries(names).find(([, value]) => value !== undefined) ?? [];
    if (idle) throw badParameter(idle, 'It is for workbooks only. Remove it.');
    const { delimitedSheets } = await import('./table/cells/delimited.js');
    return { items: delimitedSheets(textOf(body, parameters, warnings), hasItems ? parameters : {}) };
  };
  if (!upload.links) return open(upload.body, { sheet, linksSheet }, true);
  const [{ items }, ofLinks] = [
    await open(upload.body, { sheet }, true),
    await open(upload.links, { linksSheet }, false),
  ];
  return { items, links: ofLinks.links ?? ofLinks.items };
}
