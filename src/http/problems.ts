import { randomUUID } from 'node:crypto';
import type { Duplex } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { version } from '../generated/version.js';
import { internalError, KnapgraphError, quote } from '../support/errors.js';
import { WORKBOOK_TYPE } from './media-types.js';
import { discard } from './traffic.js';

const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';

export function unsupportedType(what: string): KnapgraphError {
  return new KnapgraphError(
    'unsupported-media-type',
    `${what} is not taken. Set Content-Type to application/json, text/csv, ${WORKBOOK_TYPE} or multipart/form-data, and compress the body only with gzip.`,
  );
}

/** Answers any error as an RFC 9457 problem. */
export async function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  const problem = toKnapgraphError(error, request);
  request.problem = problem.code;
  await discard(request.raw);
  if (!request.raw.complete) reply.header('connection', 'close');
  if (problem.status === 503) reply.header('retry-after', 1);
  if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
  return reply.code(problem.status).type(PROBLEM_TYPE).send(JSON.stringify(problem));
}

function toKnapgraphError(error: unknown, request: FastifyRequest): KnapgraphError {
  if (error instanceof KnapgraphError) return error;
  const { statusCode = 500 } = error as { statusCode?: number };
  if (statusCode === 415) return unsupportedType(`The media type ${quote(request.headers['content-type'])}`);
  if (statusCode === 404 || statusCode === 414) return noSuchRoute(request);
  if (statusCode < 500)
    return new KnapgraphError(
      'malformed-request',
      'The address or a header is malformed. Correct it; /docs lists the routes.',
    );
  request.log.error({ err: error }, 'A request failed');
  return internalError();
}

export function noSuchRoute({ method, url }: FastifyRequest): KnapgraphError {
  return new KnapgraphError(
    'not-found',
    `There is no route ${method} ${quote(url.split('?')[0])}. /docs lists the routes and their methods.`,
  );
}

/** For bytes that Node's HTTP parser refuses, and so never become a request. */
export function refuseConnection({ code }: { code: string }, socket: Duplex, logger: Logger): void {
  const requestId = randomUUID();
  const problem = new KnapgraphError(
    'malformed-request',
    `This is not valid HTTP, or its headers are too long or too slow (${code}). Put long lists in a JSON body, or in the part \`parameters\` of a form.`,
  );
  const body = JSON.stringify(problem);
  const head = `HTTP/1.1 400 Bad Request\r\ncontent-type: ${PROBLEM_TYPE}\r\ncontent-length: ${Buffer.byteLength(body)}\r\nx-request-id: ${requestId}\r\nknapgraph-version: ${version}\r\nconnection: close`;
  if (socket.writable) {
    socket.write(`${head}\r\n\r\n${body}`);
    logger.info({ requestId, route: 'unknown', status: problem.status, problem: problem.code }, 'request');
  }
  socket.destroy();
}
