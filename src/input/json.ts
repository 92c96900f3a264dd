import type { LongLiterals } from '../instance/amounts.js';
import type { Limits } from '../instance/instance.js';
import { KnapgraphError } from '../support/errors.js';
import { scanJson } from './json-scan.js';
import { positionIn, unreadable } from './text.js';

/** `JSON.parse`, but it never rounds or drops in silence, or runs out of memory, and it says where the syntax breaks. */
export async function parseJson(text: string, limits: Limits, longLiterals: LongLiterals): Promise<unknown> {
  const megabytes = (bytes: number): number => Math.round(bytes / 2 ** 20);
  const needed = scanJson(text, limits, longLiterals);
  // Parsing may take twice a solve's memory: it is brief, and the queue admits few large bodies at once.
  const allowed = 2 * limits.memoryBytes;
  if (needed > allowed) {
    const detail = `Parsing this request takes about ${megabytes(needed)} MiB, and the limit is ${megabytes(allowed)} MiB. Send a smaller instance, or raise KNAPGRAPH_SOLVE_MEMORY_BYTES.`;
    throw new KnapgraphError('limit-exceeded', detail);
  }
  try {
    return JSON.parse(text);
  } catch {
    return throwSyntaxError(text);
  }
}

async function throwSyntaxError(text: string): Promise<never> {
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  const onError = (code: number, offset: number): never => {
    const cause = printParseErrorCode(code)
      .replace(/\B(?=[A-Z][a-z])/g, ' ')
      .toLowerCase();
    const remedy =
      offset < text.length ? 'Correct it there, or send a table as CSV.' : 'The text ends too early; send all of it.';
    throw unreadable(`The JSON breaks at ${positionIn(text, offset)}: ${cause}. ${remedy}`);
  };
  visit(text, { onError }, { disallowComments: true });
  throw unreadable('The input is not JSON. Check it for stray control characters.');
}
