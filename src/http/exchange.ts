import type { FastifyReply, FastifyRequest } from 'fastify';
import type { RawParameters } from '../input/parameters.js';
import type { Upload } from '../input/upload.js';
import type { Result, Task } from '../pool/task.js';
import type { PictureFormat } from '../render/encode.js';
import type { Service } from '../service/service.js';
import { now } from '../support/budget.js';
import { quote, shuttingDown } from '../support/errors.js';
import { unsupportedType } from './problems.js';
import type { Traffic } from './traffic.js';

const JSON_TYPE = 'application/json; charset=utf-8';

const UPLOAD_FORMATS = new Map<string, Upload['format']>([
  ['application/json', 'json'],
  ['text/csv', 'csv'],
  ['text/tab-separated-values', 'csv'],
]);
const PICTURE_TYPES: Record<PictureFormat, string> = { svg: 'image/svg+xml', png: 'image/png' };

/** The main thread's whole part in a request: it takes bytes in, hands them to a worker, and sends bytes out. */
export class Exchange {
  constructor(
    readonly service: Service,
    readonly traffic: Traffic,
  ) {}

  async receive(request: FastifyRequest, reply: FastifyReply): Promise<Upload> {
    if (this.service.isDraining) throw shuttingDown();
    const { 'content-type': type = '', 'content-encoding': compression = 'identity' } = request.headers;
    const format = UPLOAD_FORMATS.get(type.split(';')[0].trim().toLowerCase());
    if (!format) throw unsupportedType(`The media type ${quote(type)}`);
    if (compression !== 'identity') throw unsupportedType(`The content encoding ${quote(compression)}`);
    // Many clients announce UTF-8 whatever they send, and it is detected anyway.
    const charset = /;\s*charset="?(?!utf-?8)([\w-]+)/i.exec(type)?.[1];
    const parameters = { ...(charset && { encoding: charset }), ...(request.query as RawParameters) };
    return { body: await this.traffic.receive(request.raw, reply.raw), format, parameters };
  }

  /** Runs a task whose budget begins now. A caller who disconnects stops it. */
  run(task: Omit<Task, 'startedAt'>, reply: FastifyReply): Promise<Result> {
    const ticket = this.service.pool.submit({ ...task, startedAt: now() });
    if (reply.raw.destroyed) ticket.stop();
    reply.raw.once('close', () => reply.raw.writableFinished || ticket.stop());
    return ticket.result;
  }

  /** Answers a request in full, as JSON or as the picture that it asks for. */
  async answer(operation: Task['operation'], request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const picture = operation === 'verify' ? undefined : pictureWanted(request.headers.accept);
    const upload = await this.receive(request, reply);
    const result = await this.run({ operation, upload, picture, limits: this.service.settings.requestLimits }, reply);
    reply.header('vary', 'accept');
    if (!picture) return this.send(reply, result.json);
    reply.header('content-security-policy', "default-src 'none'");
    return this.send(reply, result.picture!, PICTURE_TYPES[picture]);
  }

  send(reply: FastifyReply, payload: string | Uint8Array, type = JSON_TYPE): FastifyReply {
    this.traffic.escort(reply.raw, payload.length);
    return reply.type(type).send(payload);
  }
}

/** The picture that `Accept` ranks first, unless it ranks JSON higher. Among equals, the first named wins. */
function pictureWanted(accept = ''): PictureFormat | undefined {
  if (!/image\//i.test(accept)) return undefined;
  const [best] = accept
    .toLowerCase()
    .split(',')
    .map((range) => ({ type: range.split(';')[0].trim(), quality: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1) }))
    .filter(
      ({ type, quality }) => quality > 0 && /^(image\/(svg\+xml|png|\*)|application\/(json|\*)|\*\/\*)$/.test(type),
    )
    .sort((a, b) => b.quality - a.quality || Number(a.type.includes('*')) - Number(b.type.includes('*')));
  return best?.type === PICTURE_TYPES.svg ? 'svg' : best?.type.startsWith('image/') ? 'png' : undefined;
}
