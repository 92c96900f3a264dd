import type { IncomingMessage } from 'node:http';
import type { Trace } from '../jobs/store.js';

/** A later version of the header may go on after its flags. */
const TRACEPARENT = /^(?!ff)[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-[\da-f]{2}(?:$|(?<!^00.*)-)/;

/** A header that is not valid is passed over, as W3C Trace Context asks. */
export function traceOf({ headers: { traceparent } }: IncomingMessage): Trace | undefined {
  const match = typeof traceparent === 'string' && TRACEPARENT.exec(traceparent);
  return match ? { traceId: match[1], parentId: match[2] } : undefined;
}
