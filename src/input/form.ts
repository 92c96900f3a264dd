// An upload of several parts, as multipart/form-data.
import { parse } from 'node:querystring';
import { Busboy } from '@fastify/busboy';
import { asBuffer } from '../support/arrays.js';
import { KnapgraphError, quote } from '../support/errors.js';
import { unreadable } from './text.js';
import type { Upload } from './upload.js';

const PARTS = ['items', 'links', 'parameters'];
const REMEDY = 'Send one part `items`, and `links` and `parameters` if you have them.';

/** The part `parameters` is read as a query string, and adds to the real one. Linear. */
export async function unpackForm({ body, parameters: { boundary, ...ofQuery } }: Upload): Promise<Upload> {
  const parts = await partsOf(asBuffer(body), boundary as string).catch((error: unknown) => {
    throw error instanceof KnapgraphError
      ? error
      : unreadable('The form is cut off, or does not have the boundary that Content-Type names. Send it again.');
  });
  const [items, links, query] = PARTS.map((name) => parts.get(name));
  if (!items) throw unreadable(`The form has no part "items". ${REMEDY}`);
  const ofPart = parse((query?.toString() ?? '').trim().replace(/^\?/, ''), '&', '=', { maxKeys: 0 });
  const parameters = new Map(Object.entries(ofQuery));
  for (const [name, texts] of Object.entries(ofPart)) parameters.set(name, [parameters.get(name) ?? [], texts!].flat());
  return {
    body: items,
    format: /^[^!-~]*\{/.test(items.toString('latin1', 0, 1024)) ? 'json' : 'csv',
    parameters: Object.fromEntries(parameters),
    // A browser sends an empty part for a file that was not chosen.
    links: links?.length ? links : undefined,
  };
}

function partsOf(body: Buffer, boundary: string): Promise<Map<string, Buffer>> {
  return new Promise((resolve, reject) => {
    const chunks = new Map<string, Buffer[]>();
    const headers = { 'content-type': `multipart/form-data; boundary="${boundary}"` };
    const parser = new Busboy({ headers, isPartAFile: () => true, limits: { parts: PARTS.length + 1 } });
    parser.on('file', (name, stream) => {
      if (!PARTS.includes(name) || chunks.has(name))
        reject(
          unreadable(`The form has ${chunks.has(name) ? 'a second' : 'an unknown'} part ${quote(name)}. ${REMEDY}`),
        );
      const own: Buffer[] = [];
      chunks.set(name, own);
      stream.on('data', (chunk: Buffer) => own.push(chunk)).on('error', reject);
    });
    parser.on('error', reject);
    parser.on('finish', () => resolve(new Map([...chunks].map(([name, own]) => [name, Buffer.concat(own)]))));
    parser.end(body);
  });
}
