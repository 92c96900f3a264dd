import type { FastifyInstance } from 'fastify';
import { OPERATIONS } from '../../instance/instance.js';
import type { Exchange } from '../exchange.js';

/** POST /v1/solve and its like, which differ only in what the worker does. */
export function operationRoutes(app: FastifyInstance, exchange: Exchange): void {
  for (const operation of OPERATIONS) {
    app.post(`/v1/${operation}`, (request, reply) => exchange.answer(operation, request, reply));
  }
}
