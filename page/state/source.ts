// From what the user brought to what is sent to /v1/read.
import type { EditedSource, FileSource } from '../../src/generated/saved-plan.js';
import type { Settings, Source } from './plan.js';

/** These say how to get cells out of a file, so they rest once the cells have been taken out. */
const OF_FILES = ['sheet', 'linksSheet', 'linkItemColumn', 'linkNeedsColumn', 'encoding', 'delimiter', 'transpose'];

export interface Upload {
  readonly body: Blob;
  readonly parameters: Settings;
}

/** A workbook is sent as any other table, since the service tells them apart. */
export function sourceOf(name: string, content: Uint8Array | string): FileSource {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const isJson = /\.json$/i.test(name) || /^[^!-~]*\{/.test(new TextDecoder().decode(bytes.subarray(0, 200)));
  return { name, type: isJson ? 'json' : 'table', base64: toBase64(bytes) };
}

export function isWorkbook({ base64 }: FileSource): boolean {
  return base64.startsWith('UEsDB');
}

/** Whether the parameter has no say in how this source is read. */
export function isAtRest(name: string, source: Source): boolean {
  return source.type === 'cells' && (OF_FILES.includes(name) || (name === 'totalsRow' && source.hasOnlyItems));
}

export function uploadOf(source: Source, given: Settings): Upload {
  const parameters = Object.fromEntries(Object.entries(given).filter(([name]) => !isAtRest(name, source)));
  if (source.type !== 'cells') {
    const type = source.type === 'json' ? 'application/json' : 'text/csv';
    return { body: new Blob([fromBase64(source.base64)], { type }), parameters };
  }
  const { delimiter, decimalSeparator, hasOnlyItems } = source;
  return {
    body: new Blob([textOf(source)], { type: 'text/csv' }),
    parameters: {
      delimiter,
      transpose: 'false',
      ...(decimalSeparator && { decimalSeparator }),
      ...(hasOnlyItems && { totalsRow: 'false' }),
      ...parameters,
    },
  };
}

/** Unlike a download, this is for no spreadsheet, so its cells are just as they were typed. */
function textOf({ rows, delimiter }: EditedSource): string {
  const written = (cell: string): string => (/[",;|\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((cells) => `${cells.map(written).join(delimiter)}\n`).join('');
}

export function toBase64(bytes: Uint8Array): string {
  const CHUNK = 3 << 12;
  let text = '';
  for (let start = 0; start < bytes.length; start += CHUNK)
    text += btoa(String.fromCharCode(...bytes.subarray(start, start + CHUNK)));
  return text;
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, place) => text.charCodeAt(place));
}
