import type { Reading, SolveRequest } from '../generated/types.js';
import type { LongLiterals } from '../instance/amounts.js';
import { checkInstance } from '../instance/check.js';
import type { Columns } from '../instance/columns.js';
import { warningsAbout } from '../instance/doubts.js';
import type { Instance, Limits, Operation } from '../instance/instance.js';
import { asBuffer } from '../support/arrays.js';
import { KnapgraphError, tooMany } from '../support/errors.js';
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
import type { Sheet } from './table/cells/sheet.js';
import type { Source } from './table/output/write.js';
import { decodeText, emptyInput, unreadable } from './text.js';

/** An instance as it arrives: a request body, or a file. */
export interface Upload {
  readonly body: Uint8Array;
  /** `csv` stands for any table. A workbook is told from text by its first bytes, whatever it is called. */
  readonly format: 'json' | 'csv';
  readonly parameters: RawParameters;
}

export interface Received {
  readonly instance: Instance;
  /** What was checked. Where there are `columns`, they hold its items and edges. */
  readonly request: SolveRequest;
  readonly columns?: Columns;
  readonly warnings: string[];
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
  const received = await readInstance(upload, operation, limits, mayScan);
  received.warnings.push(...warningsAbout(received.instance, operation));
  return received;
}

async function readInstance(upload: Upload, operation: Operation, limits: Limits, mayScan: boolean): Promise<Received> {
  const body = asBuffer(upload.body);
  if (body.length > limits.maxBodyBytes) throw tooMany('bytes', limits.maxBodyBytes, 'KNAPGRAPH_MAX_BODY_BYTES');
  const parameters = parseParameters(upload.parameters, upload.format !== 'json');
  const { capacity } = parameters;
  const warnings: string[] = [];
  const longLiterals: LongLiterals = new Map();
  const rounding = capacity !== undefined && isPlainNumber(capacity) && findRounding(capacity);
  if (rounding) longLiterals.set('size', { pointer: '/capacity', detail: rounding });

  if (upload.format !== 'json') {
    const { readTable } = await import('./table/table.js');
    const sheets = await sheetsOf(upload, parameters, limits, warnings);
    return { ...readTable(sheets, { parameters, operation, limits, warnings, longLiterals }), warnings };
  }
  if (isWorkbook(body)) throw unreadable('The input is a workbook, not JSON. Send it with the media type of a table.');
  const readJson = async (text: string, columns?: Columns): Promise<Received> => {
    const literals = new Map(longLiterals);
    const request = await parseJson(text, limits, literals);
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

function textOf(body: Buffer, { encoding }: Parameters, warnings: string[]): string {
  const text = decodeText(body, encoding, warnings);
  if (/\S/.test(text)) return text;
  throw emptyInput();
}

export async function sheetsOf(
  upload: Upload,
  parameters: Parameters,
  limits: Limits,
  warnings: string[],
): Promise<Sheet[]> {
  const body = asBuffer(upload.body);
  if (isWorkbook(body)) return (await import('./workbook/workbook.js')).workbookSheets(body, parameters.sheet, limits);
  if (parameters.sheet !== undefined) throw badParameter('sheet', 'It is for workbooks only. Remove it.');
  return (await import('./table/cells/delimited.js')).delimitedSheets(textOf(body, parameters, warnings), parameters);
}
