import type { FastifyInstance } from 'fastify';
import type { Service } from '../../service/service.js';

export function metricsRoute(app: FastifyInstance, { metrics: { registry } }: Service): void {
  app.get('/metrics', async (_, reply) => reply.type(registry.contentType).send(await registry.metrics()));
}
