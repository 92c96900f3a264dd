import type { LongLiterals } from '../instance/amounts.js';
import { checkInstance } from '../instance/check.js';
import type { Instance, Limits, Operation } from '../instance/instance.js';
import { tooMany } from '../support/errors.js';
import { parseJson } from './json.js';
import { findRounding } from './literal.js';
import { applyParameters, parseParameters, type RawParameters } from './parameters.js';
import { decodeText, unreadable } from './text.js';

/** An instance as it arrives: a request body, or a file. */
export interface Upload {
  readonly body: Uint8Array;
  readonly format: 'json' | 'csv';
  readonly parameters: RawParameters;
}

export interface Reading {
  readonly instance: Instance;
  readonly warnings: string[];
}

/** From bytes to a checked instance. Linear. */
export async function readUpload(upload: Upload, operation: Operation, limits: Limits): Promise<Reading> {
  const { body, format } = upload;
  if (body.length > limits.maxBodyBytes) throw tooMany('bytes', limits.maxBodyBytes, 'KNAPGRAPH_MAX_BODY_BYTES');
  const parameters = parseParameters(upload.parameters, format === 'csv');
  const warnings: string[] = [];
  const text = decodeText(body, parameters.encoding, warnings);
  if (!/\S/.test(text)) throw unreadable('The input is empty: it ends at position 0. Send an instance as JSON or CSV.');
  if (format === 'csv') {
    const { readTable } = await import('./table/table.js');
    return { instance: readTable(text, parameters, operation, limits, warnings), warnings };
  }
  const longLiterals: LongLiterals = new Map();
  const rounding = parameters.capacity !== undefined && findRounding(String(upload.parameters.capacity));
  if (rounding) longLiterals.set('size', { pointer: '/capacity', detail: rounding });
  const request = await parseJson(text, limits, longLiterals);
  applyParameters(request, parameters);
  return { instance: checkInstance(request, operation, limits, longLiterals), warnings };
}
