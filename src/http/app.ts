import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import {
  fastify,
  LogController,
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from 'fastify';
import type { ErrorCode } from '../generated/types.js';
import { version } from '../generated/version.js';
import type { Role, Service } from '../service/service.js';
import { now } from '../support/clock.js';
import { allowOrigins, guardAccess } from './access.js';
import { Exchange } from './exchange.js';
import { noSuchRoute, refuseConnection, sendProblem } from './problems.js';
import { docsRoutes } from './routes/docs.js';
import { healthRoutes } from './routes/health.js';
import { jobEventsRoute } from './routes/job-events.js';
import { jobRoutes } from './routes/jobs.js';
import { metricsRoute } from './routes/metrics.js';
import { operationRoutes } from './routes/operations.js';
import { pageRoutes } from './routes/page.js';
import { traceOf } from './tracing.js';
import { Traffic } from './traffic.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** A digest of the caller's API key, or empty. */
    owner: string;
    problem?: ErrorCode;
  }
}

/** Logged for a request whose caller left before the answer, as nginx does. */
const CALLER_LEFT = 499;

export async function buildApp(service: Service, role: Role): Promise<FastifyInstance> {
  const { settings } = service;
  const logger: FastifyBaseLogger = service.logger;
  const app = fastify({
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    genReqId: requestIdOf,
    childLoggerFactory: (parent, bindings, options, raw) => parent.child({ ...bindings, ...traceOf(raw) }, options),
    trustProxy: settings.trustedProxies > 0 && ((_, hop) => hop < settings.trustedProxies),
    return503OnClosing: false,
    // Hooks do not run for an address that cannot be routed.
    frameworkErrors(error, request, reply) {
      observe(request, reply, service);
      void sendProblem(error, request, reply);
    },
    clientErrorHandler: (error, socket) => refuseConnection(error, socket, service.logger),
  });
  app.decorateRequest('owner', '');
  app.decorateRequest('problem');
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler((request, reply) => sendProblem(noSuchRoute(request), request, reply));
  // Routes read their own bodies, as bytes.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.addHook('onRequest', (request, reply, done) => {
    observe(request, reply, service);
    done();
  });

  healthRoutes(app, service, role);
  metricsRoute(app, service);
  if (role === 'worker') return app;
  if (settings.corsOrigins.length > 0) await allowOrigins(app, settings.corsOrigins);
  await docsRoutes(app, settings.basePath);
  pageRoutes(app);
  await app.register(async (api) => {
    await guardAccess(api, service);
    const exchange = new Exchange(service, new Traffic(settings));
    operationRoutes(api, exchange);
    jobRoutes(api, exchange);
    jobEventsRoute(api, exchange);
  });
  return app;
}

/** The caller's own id is kept only if it is harmless in a header and a log. */
function requestIdOf({ headers }: IncomingMessage): string {
  const sent = headers['x-request-id'];
  return typeof sent === 'string' && /^[\w.:-]{1,128}$/.test(sent) ? sent : randomUUID();
}

/** One log line and one count for each request. They name the route, not the address, which may hold a job's id. */
function observe(request: FastifyRequest, reply: FastifyReply, { metrics }: Service): void {
  const startedAt = now();
  reply
    .header('x-request-id', request.id)
    .header('knapgraph-version', version)
    .header('x-content-type-options', 'nosniff');
  reply.raw.once('close', () => {
    const { method, problem } = request;
    const route = request.routeOptions.url ?? 'unknown';
    const status = reply.raw.headersSent ? reply.raw.statusCode : CALLER_LEFT;
    const milliseconds = now() - startedAt;
    metrics.countRequest(method, route, status, milliseconds);
    request.log.info({ method, route, status, problem, elapsedMs: Math.round(10 * milliseconds) / 10 }, 'request');
  });
}
