import type { ErrorCode, Fault, Problem } from '../generated/types.js';
import { listed } from './words.js';

const KINDS: Record<ErrorCode, [status: number, title: string]> = {
  'malformed-request': [400, 'The request cannot be parsed'],
  unauthorized: [401, 'An API key is required'],
  'not-found': [404, 'Not found'],
  'upload-too-slow': [408, 'The upload is too slow'],
  'limit-exceeded': [413, 'A limit is exceeded'],
  'unsupported-media-type': [415, 'Unsupported media type'],
  'invalid-instance': [422, 'The instance is not valid'],
  'idempotency-conflict': [422, 'The idempotency key is in use'],
  'rate-limited': [429, 'Too many requests'],
  'internal-error': [500, 'Internal error'],
  overloaded: [503, 'The service is busy'],
  'shutting-down': [503, 'The service is shutting down'],
  'jobs-unavailable': [503, 'Jobs are unavailable'],
};

/** Every error that a caller is meant to see, over HTTP, from the command or from the library. */
export class KnapgraphError extends Error {
  override readonly name = 'KnapgraphError';
  /** The HTTP status that the service gives this error. */
  readonly status: number;

  constructor(
    readonly code: ErrorCode,
    /** The cause and the remedy. */
    readonly detail: string,
    /** The places in the instance that are at fault. */
    readonly errors?: Fault[],
  ) {
    super(detail);
    this.status = KINDS[code][0];
  }

  static from({ code, detail, errors }: Problem): KnapgraphError {
    return new KnapgraphError(code, detail, errors);
  }

  /** The error as an RFC 9457 problem. */
  toJSON(): Problem {
    const { code, status, detail, errors } = this;
    return { type: `urn:knapgraph:${code}`, title: KINDS[code][1], status, code, detail, ...(errors && { errors }) };
  }
}

/** An error in the part of an instance that the JSON Pointer names. `place` says where that is, in words. */
export function invalid(pointer: string, detail: string, place = pointer && `At ${pointer}`): KnapgraphError {
  return new KnapgraphError('invalid-instance', place ? `${place}: ${detail}` : detail, [{ pointer, detail }]);
}

export function pointerTo(parent: string, field: string): string {
  return `${parent}/${field.slice(0, 60).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

export function tooMany(what: string, limit: number, setting: string): KnapgraphError {
  const detail = `The request has more ${what} than the limit of ${limit}. Send a smaller instance, or raise ${setting}.`;
  return new KnapgraphError('limit-exceeded', detail);
}

export function shuttingDown(): KnapgraphError {
  return new KnapgraphError('shutting-down', 'This replica is shutting down. Try again, and another will answer.');
}

export function internalError(): KnapgraphError {
  return new KnapgraphError('internal-error', 'The service failed on this request. Try again; its log has the cause.');
}

/** A user's value as it appears in a message: quoted, escaped and kept short. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return String(value);
}

export function quoteAll(texts: string[], most?: number): string {
  return listed(texts.map(quote), most);
}
