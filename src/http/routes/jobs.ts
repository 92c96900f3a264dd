import type { FastifyInstance, FastifyRequest } from 'fastify';
import { schemas } from '../../generated/schemas.js';
import type { JobKind } from '../../generated/types.js';
import { badParameter, type RawParameters } from '../../input/parameters.js';
import { suggest } from '../../instance/suggest.js';
import { jobJson } from '../../jobs/jobs.js';
import { quote } from '../../support/errors.js';
import type { Exchange } from '../exchange.js';
import { traceOf } from '../tracing.js';

export interface JobRoute {
  Params: { id: string };
}

/** The first of the words is the default. */
function wordIn({ query }: FastifyRequest, name: string, words: string[]): string {
  const given = String((query as RawParameters)[name] ?? words[0]);
  if (words.includes(given)) return given;
  throw badParameter(name, `${quote(given)} is not allowed. ${suggest(given, words)}`);
}

export function jobRoutes(app: FastifyInstance, exchange: Exchange): void {
  const { jobs, settings } = exchange.service;

  app.post('/v1/jobs', async (request, reply) => {
    const kind = wordIn(request, 'kind', schemas.JobKind.enum) as JobKind;
    const upload = await exchange.receive(request, reply, 'kind');
    const { resultBytes = 0 } = await exchange.run(
      { operation: 'check', kind, upload, limits: settings.jobLimits },
      reply,
    );
    const job = await jobs.submit(
      { owner: request.owner, kind, trace: traceOf(request.raw), upload, resultBytes },
      request.headers['idempotency-key'] as string | undefined,
    );
    return exchange.send(reply.code(202).header('location', `${settings.basePath}/v1/jobs/${job.id}`), jobJson(job));
  });

  app.get<JobRoute>('/v1/jobs/:id', async ({ owner, params }, reply) => {
    exchange.traffic.demandRoom();
    return exchange.send(reply.header('cache-control', 'no-store'), jobJson(await jobs.read(owner, params.id)));
  });

  app.get<JobRoute>('/v1/jobs/:id/best', async ({ owner, params }, reply) => {
    exchange.traffic.demandRoom();
    const best = await jobs.best(owner, params.id);
    reply.header('cache-control', 'no-store');
    return best === undefined ? reply.code(204).send() : exchange.send(reply, best);
  });

  app.delete<JobRoute>('/v1/jobs/:id', async (request, reply) => {
    exchange.traffic.demandRoom();
    const act = wordIn(request, 'forget', ['false', 'true']) === 'true' ? 'forget' : 'cancel';
    return exchange.send(reply, jobJson(await jobs[act](request.owner, request.params.id)));
  });
}
