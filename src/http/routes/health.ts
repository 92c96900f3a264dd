import type { FastifyInstance } from 'fastify';
import type { Role, Service } from '../../service/service.js';
import { KnapgraphError, shuttingDown } from '../../support/errors.js';

/** The service listens only once its threads can answer. An API only reports on Redis, since solving does not need it. */
export function healthRoutes(app: FastifyInstance, service: Service, role: Role): void {
  app.get('/health/live', async () => ({ status: 'ok' }));
  app.get('/health/ready', async () => {
    if (service.isLeaving) throw shuttingDown();
    const redis = service.redisWatch?.state;
    if (role === 'api' || redis === 'ok') return { status: 'ok', redis };
    const remedy = redis === 'full' ? 'Raise its maxmemory, or delete keys' : 'The log has the cause';
    throw new KnapgraphError('jobs-unavailable', `Redis is ${redis}, so this worker can take no jobs. ${remedy}.`);
  });
}
