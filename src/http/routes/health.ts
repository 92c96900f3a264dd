import type { FastifyInstance } from 'fastify';
import type { Service } from '../../service/service.js';
import { shuttingDown } from '../../support/errors.js';

/** The service listens only once its workers are warm. Readiness ignores Redis, since solving does not need it. */
export function healthRoutes(app: FastifyInstance, service: Service): void {
  app.get('/health/live', async () => ({ status: 'ok' }));
  app.get('/health/ready', async () => {
    if (service.isDraining) throw shuttingDown();
    return { status: 'ok' };
  });
}
