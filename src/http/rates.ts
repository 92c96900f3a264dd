// The rate limit. A request with a valid key counts for that key, and any other for its address. An address that is over
// its limit gets the same refusal whatever key it sends, or it could go on guessing. Counts are shared through Redis,
// and each replica keeps its own too, which stand in while Redis is away, slow or full.
import { once } from 'node:events';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Redis } from 'ioredis';
import type { Service } from '../service/service.js';
import { KnapgraphError } from '../support/errors.js';

/** A silent Redis must not hold up requests that do not need it. */
const PATIENCE_MS = 400;
const CONNECTING_MS = 3000;
const IPV6_PREFIX = 64;

interface Count {
  readonly isExceeded: boolean;
  readonly remaining: number;
  readonly ttlInSeconds: number;
}

type Counter = (request: FastifyRequest, options: { increment: boolean }) => Promise<Count>;

export function rateLimited(most: number, windowMs: number, waitSeconds: number): KnapgraphError {
  return new KnapgraphError(
    'rate-limited',
    `The limit is ${most} requests in ${windowMs / 1000} s. Try again in ${waitSeconds} s.`,
  );
}

/** Some proxies add the port to the address. One IPv6 network has any number of addresses. */
function addressOf({ ip = '' }: FastifyRequest): string {
  const [, bracketed, dotted] = /^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/.exec(ip) ?? [];
  return normalizeIP((bracketed ?? dotted ?? ip).split('%')[0], IPV6_PREFIX);
}

export async function limitRates(app: FastifyInstance, { settings, redis }: Service): Promise<void> {
  const { rateLimit: most, rateWindowMs } = settings;
  const shared = redis?.duplicate({ commandTimeout: PATIENCE_MS }).on('error', () => {});
  app.addHook('onClose', async () => shared?.disconnect());
  if (shared) await once(shared, 'ready', { signal: AbortSignal.timeout(CONNECTING_MS) }).catch(() => {});
  const counterIn = (store: Redis | undefined, keyGenerator: (request: FastifyRequest) => string): Promise<Counter> =>
    new Promise((resolve) => {
      void app.register(async (scope) => {
        const options = {
          max: most,
          timeWindow: rateWindowMs,
          redis: store,
          nameSpace: 'knapgraph:rate:',
          keyGenerator,
        };
        await scope.register(rateLimit, { ...options, global: false });
        resolve(scope.createRateLimit() as Counter);
      });
    });
  const counters = [({ owner }: FastifyRequest) => owner, addressOf].map(async (keyOf): Promise<Counter> => {
    const [own, common] = await Promise.all([counterIn(undefined, keyOf), shared && counterIn(shared, keyOf)]);
    return async (request, options) => {
      const count = await own(request, options);
      const ofAll = await common?.(request, options).catch(() => undefined);
      // A full Redis still answers a look at an address, but has not counted its guesses.
      return !ofAll || (keyOf === addressOf && count.isExceeded) ? count : ofAll;
    };
  });
  await app.after();
  const [byKey, byAddress] = await Promise.all(counters);

  app.addHook('onRequest', async (request, reply) => {
    const ofAddress = await byAddress(request, { increment: !request.owner });
    const { isExceeded, remaining, ttlInSeconds } =
      request.owner && !ofAddress.isExceeded ? await byKey(request, { increment: true }) : ofAddress;
    reply.headers({ 'x-ratelimit-limit': most, 'x-ratelimit-remaining': remaining, 'x-ratelimit-reset': ttlInSeconds });
    if (!isExceeded) return;
    reply.header('retry-after', ttlInSeconds);
    throw rateLimited(most, rateWindowMs, ttlInSeconds);
  });
}
