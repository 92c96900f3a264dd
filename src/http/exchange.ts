import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { RawParameters } from '../input/parameters.js';
import type { Upload } from '../input/upload.js';
import type { Output, Result, Task } from '../pool/task.js';
import type { Service } from '../service/service.js';
import { now } from '../support/clock.js';
import { quote, shuttingDown } from '../support/errors.js';
import { OUTPUT_TYPES, UPLOAD_FORMATS } from './media-types.js';
import { unsupportedType } from './problems.js';
import type { Traffic } from './traffic.js';

const JSON_TYPE = 'application/json; charset=utf-8';

const LONGEST_WARNINGS_HEADER = 2000;
/** A smaller answer is sent sooner than it is compressed. */
const LEAST_COMPRESSED_BYTES = 1 << 14;
const WANTS_GZIP = /(?:^|,)\s*gzip\s*(?:;\s*q=(?!0(?:\.0*)?\s*(?:,|$))[^,]*)?(?:,|$)/i;
const compress = promisify(gzip);

/** The main thread's whole part in a request: it takes bytes in, hands them to a worker, and sends bytes out. */
export class Exchange {
  constructor(
    readonly service: Service,
    readonly traffic: Traffic,
  ) {}

  /** `ownParameter` is the route's, and says nothing of the instance. */
  async receive(request: FastifyRequest, reply: FastifyReply, ownParameter?: string): Promise<Upload> {
    if (this.service.isDraining) throw shuttingDown();
    const { 'content-type': type = '', 'content-encoding': compression = 'identity' } = request.headers;
    const format = UPLOAD_FORMATS.get(type.split(';')[0].trim().toLowerCase());
    if (!format) throw unsupportedType(`The media type ${quote(type)}`);
    const isCompressed = /^(x-)?gzip$/i.test(compression);
    if (compression !== 'identity' && !isCompressed)
      throw unsupportedType(`The content encoding ${quote(compression)}`);
    // Many clients announce UTF-8 whatever they send, and it is detected anyway.
    const charset = /;\s*charset="?(?!utf-?8)([\w-]+)/i.exec(type)?.[1];
    const [, boundary = ''] = /;\s*boundary="?([^";]{1,200})/i.exec(type) ?? [];
    const parameters: Record<string, RawParameters[string]> = {
      ...(charset && { encoding: charset }),
      ...(request.query as RawParameters),
      ...(format === 'form' && { boundary: boundary.trim() }),
    };
    if (ownParameter) delete parameters[ownParameter];
    return { body: await this.traffic.receive(request.raw, reply.raw, isCompressed), format, parameters };
  }

  /** Runs a task whose budget begins now. A caller who disconnects stops it. */
  run(task: Omit<Task, 'startedAt'>, reply: FastifyReply): Promise<Result> {
    const ticket = this.service.pool.submit({ ...task, startedAt: now() });
    if (reply.raw.destroyed) ticket.stop();
    reply.raw.once('close', () => reply.raw.writableFinished || ticket.stop());
    return ticket.result;
  }

  /** Answers a request in full, as JSON or in the form of `output`. */
  async answer(
    operation: Task['operation'],
    output: Output | undefined,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<FastifyReply> {
    const upload = await this.receive(request, reply);
    const result = await this.run({ operation, upload, output, limits: this.service.settings.requestLimits }, reply);
    varyBy(reply, 'accept');
    if (!output) return this.send(reply, result.json);
    reply.header('content-security-policy', "default-src 'none'");
    if (output === 'csv' || output === 'xlsx') reply.header('knapgraph-status', result.summary.status);
    if (result.warnings?.length) reply.header('knapgraph-warnings', asHeader(result.warnings));
    return this.send(reply, result.document!, OUTPUT_TYPES[output]);
  }

  /** Compressing runs on a thread of Node's own. A picture and a workbook are compressed already. */
  async send(reply: FastifyReply, payload: string | Uint8Array, type = JSON_TYPE): Promise<FastifyReply> {
    this.traffic.escort(reply.raw, payload.length);
    reply.type(type);
    if (payload.length < LEAST_COMPRESSED_BYTES || type === OUTPUT_TYPES.png || type === OUTPUT_TYPES.xlsx)
      return reply.send(payload);
    varyBy(reply, 'accept-encoding');
    if (!WANTS_GZIP.test(reply.request.headers['accept-encoding'] ?? '')) return reply.send(payload);
    const compressed = await compress(payload, { level: 1 });
    return reply.header('content-encoding', 'gzip').send(compressed);
  }
}

function varyBy(reply: FastifyReply, header: string): void {
  reply.header('vary', [reply.getHeader('vary'), header].filter(Boolean).join(', '));
}

/** As many warnings as fit a header, as a JSON list in ASCII. */
function asHeader(warnings: string[]): string {
  const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const header = JSON.stringify(warnings).replace(/[^ -~]/g, escaped);
  if (header.length <= LONGEST_WARNINGS_HEADER) return header;
  return asHeader(warnings.length > 1 ? warnings.slice(0, -1) : [warnings[0].slice(0, LONGEST_WARNINGS_HEADER / 8)]);
}
