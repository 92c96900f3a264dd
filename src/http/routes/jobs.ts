import type { FastifyInstance } from 'fastify';
import { jobJson } from '../../jobs/jobs.js';
import type { Exchange } from '../exchange.js';

export interface JobRoute {
  Params: { id: string };
}

export function jobRoutes(app: FastifyInstance, exchange: Exchange): void {
  const { jobs, settings } = exchange.service;

  app.post('/v1/jobs', async (request, reply) => {
    const upload = await exchange.receive(request, reply);
    const { resultBytes = 0 } = await exchange.run({ operation: 'check', upload, limits: settings.jobLimits }, reply);
    const job = await jobs.submit(
      request.owner,
      upload,
      resultBytes,
      request.headers['idempotency-key'] as string | undefined,
    );
    return exchange.send(reply.code(202).header('location', `/v1/jobs/${job.id}`), jobJson(job));
  });

  app.get<JobRoute>('/v1/jobs/:id', async ({ owner, params }, reply) => {
    exchange.traffic.demandRoom();
    return exchange.send(reply.header('cache-control', 'no-store'), jobJson(await jobs.read(owner, params.id)));
  });

  app.delete<JobRoute>('/v1/jobs/:id', async ({ owner, params }, reply) => {
    exchange.traffic.demandRoom();
    return exchange.send(reply, jobJson(await jobs.cancel(owner, params.id)));
  });
}
