import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { jobJson } from '../../jobs/jobs.js';
import { isFinal, type StoredJob } from '../../jobs/store.js';
import { KnapgraphError } from '../../support/errors.js';
import type { Exchange } from '../exchange.js';
import type { JobRoute } from './jobs.js';

const POLL_MS = 100;
const POLLS_PER_HEARTBEAT = 150;
const MOST_STREAMS = 1000;
const LAST_ID = 'result';

export function jobEventsRoute(app: FastifyInstance, exchange: Exchange): void {
  let streams = 0;
  app.get<JobRoute>('/v1/jobs/:id/events', async ({ owner, params, method, headers: sent }, reply) => {
    if (streams >= MOST_STREAMS)
      throw new KnapgraphError('overloaded', `${MOST_STREAMS} event streams are open. Poll the job instead.`);
    exchange.traffic.demandRoom();
    const job = await exchange.service.jobs.read(owner, params.id);
    const headers = { 'content-type': 'text/event-stream', 'cache-control': 'no-store', 'x-accel-buffering': 'no' };
    // A browser connects again whenever a stream ends, until it gets this.
    if (isFinal(job) && sent['last-event-id'] === LAST_ID) return reply.code(204).send();
    if (method === 'HEAD') return reply.headers(headers).send();
    reply.hijack();
    reply.raw.writeHead(200, { ...(reply.getHeaders() as OutgoingHttpHeaders), ...headers }).flushHeaders();
    streams++;
    await stream(job, reply.raw, exchange).finally(() => streams--);
    return reply;
  });
}

/** Nothing is queued for a reader who lags: it gets the latest progress once it has caught up. */
async function stream(job: StoredJob, response: ServerResponse, { service, traffic }: Exchange): Promise<void> {
  let told = '{}';
  let isLastLook = false;
  for (let polls = 1; !response.destroyed; polls++) {
    const progress = JSON.stringify(job.progress);
    if (!response.writableNeedDrain) {
      if (progress !== told && progress !== '{}')
        response.write(`id: ${polls}\nevent: progress\ndata: ${(told = progress)}\n\n`);
      else if (polls % POLLS_PER_HEARTBEAT === 0) response.write(':\n\n');
    }
    if (isFinal(job)) {
      const event = `id: ${LAST_ID}\nevent: result\ndata: ${job.result ?? jobJson(job)}\n\n`;
      traffic.escort(response, event.length);
      response.write(event);
      break;
    }
    if (isLastLook) break;
    await sleep(POLL_MS);
    isLastLook = service.isDrained;
    try {
      traffic.demandRoom();
      job = await service.jobs.read(job.owner, job.id);
    } catch (error) {
      // A stream outlasts an outage.
      if (!(error instanceof KnapgraphError) || error.status !== 503) break;
    }
  }
  response.end();
}
