import type { FastifyInstance } from 'fastify';
import { OPERATIONS } from '../../instance/instance.js';
import { FORMS } from '../../pool/task.js';
import type { Exchange } from '../exchange.js';
import { outputWanted } from '../media-types.js';

/** POST /v1/solve and its like, which differ only in what the worker does. An ending such as .png stands for an `Accept`. */
export function operationRoutes(app: FastifyInstance, exchange: Exchange): void {
  for (const operation of OPERATIONS) {
    app.post(`/v1/${operation}`, (request, reply) =>
      exchange.answer(operation, outputWanted(operation, request.headers.accept), request, reply),
    );
    for (const output of FORMS[operation] ?? [])
      app.post(`/v1/${operation}.${output}`, (request, reply) => exchange.answer(operation, output, request, reply));
  }
}
