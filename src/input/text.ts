import { isAscii, isUtf8 } from 'node:buffer';
import { KnapgraphError, quote } from '../support/errors.js';
import type { Warnings } from './warnings.js';

const SIGNATURES: [start: string, what: string][] = [
  ['1f8b', 'compressed'],
  ['25504446', 'a PDF'],
  ['fffe0000', 'in UTF-32'],
  ['0000feff', 'in UTF-32'],
];

/**
 * Decodes a file by its byte order mark, or else by the `declared` encoding, or else by its looks: UTF-16, UTF-8, and
 * last Windows-1252, which is a guess and so adds a warning.
 */
export function decodeText(buffer: Buffer, declared: string | undefined, warnings: Warnings): string {
  const start = buffer.toString('hex', 0, 4);
  const foreign = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (foreign) throw unreadable(`The input is ${foreign[1]}. Save it as CSV or JSON in UTF-8.`);
  if (start.startsWith('efbbbf')) return decode(buffer, 'utf-8');
  if (start.startsWith('fffe')) return decode(buffer, 'utf-16le');
  if (start.startsWith('feff')) return decode(buffer, 'utf-16be');
  if (declared) return decode(buffer, declared);

  const sample = buffer.subarray(0, 200);
  const looksWide = sample.filter((byte) => byte === 0).length > sample.length / 8;
  if (looksWide) return decode(buffer, sample.indexOf(0) % 2 === 1 ? 'utf-16le' : 'utf-16be');
  if (isAscii(buffer)) return buffer.toString('latin1');
  if (isUtf8(buffer)) return buffer.toString();
  warnings.note('file', 'The input is not UTF-8, and was read as Windows-1252. If letters look wrong, set `encoding`.');
  return decode(buffer, 'windows-1252');
}

function decode(buffer: Buffer, encoding: string): string {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, and loses the euro sign.
    return decoder.decode(buffer, { stream: true }) + decoder.decode();
  } catch {
    throw unreadable(
      `The input cannot be read in the encoding ${quote(encoding)}. Save it as UTF-8, or set \`encoding\`.`,
    );
  }
}

export function unreadable(detail: string): KnapgraphError {
  return new KnapgraphError('malformed-request', detail);
}

export function emptyInput(): KnapgraphError {
  return unreadable('The input is empty: it ends at position 0. Send an instance as JSON, CSV or a workbook.');
}

/** The place of `offset` as an editor shows it. */
export function positionIn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1} (position ${offset})`;
}
