import { createHash, timingSafeEqual } from 'node:crypto';
import cors from '@fastify/cors';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Service } from '../service/service.js';
import { KnapgraphError } from '../support/errors.js';
import { limitRates } from './rates.js';

function digestOf(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}

function keySentWith({ headers }: FastifyRequest): string {
  return (headers['x-api-key'] as string | undefined) ?? /^Bearer +(.*)/i.exec(headers.authorization ?? '')?.[1] ?? '';
}

/** Lets pages from these origins call the API. A browser's question beforehand carries no key, and needs none. */
export async function allowOrigins(app: FastifyInstance, origins: string[]): Promise<void> {
  await app.register(cors, {
    origin: origins.includes('*') ? '*' : origins,
    methods: ['GET', 'HEAD', 'POST', 'DELETE'],
    exposedHeaders: [
      'location',
      'retry-after',
      'x-request-id',
      'knapgraph-status',
      'knapgraph-warnings',
      'knapgraph-version',
    ],
    maxAge: 600,
  });
}

/** Sets `request.owner`, and applies the rate limit and the API keys, in that order, so that guessing keys is limited too. */
export async function guardAccess(app: FastifyInstance, service: Service): Promise<void> {
  const { settings } = service;
  const digests = settings.apiKeys.map(digestOf);
  if (digests.length > 0) {
    app.addHook('onRequest', async (request) => {
      const sent = digestOf(keySentWith(request));
      if (digests.filter((digest) => timingSafeEqual(digest, sent)).length > 0) request.owner = sent.toString('hex');
    });
  }

  if (settings.rateLimit > 0) await limitRates(app, service);

  if (digests.length > 0) {
    app.addHook('onRequest', async ({ owner }) => {
      if (!owner) throw unauthorized();
    });
  }
}

export function unauthorized(): KnapgraphError {
  return new KnapgraphError(
    'unauthorized',
    'No valid API key was sent. Send one as `Authorization: Bearer KEY` or `X-API-Key: KEY`.',
  );
}
