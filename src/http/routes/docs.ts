import swagger, { type StaticDocumentSpec } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { openapi } from '../openapi/document.js';

/** The many optional parameters must not push the example and Execute off the screen. */
const STYLE =
  '.swagger-ui .topbar { display: none } .swagger-ui .parameters-container { max-height: 280px; overflow: auto }';

export async function docsRoutes(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    mode: 'static',
    specification: { document: openapi } as unknown as StaticDocumentSpec,
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    theme: { title: 'knapgraph', css: [{ filename: 'theme.css', content: STYLE }] },
    uiConfig: { tryItOutEnabled: true, displayRequestDuration: true, defaultModelsExpandDepth: 0 },
  });
  app.get('/openapi.json', async () => openapi);
  app.get('/', async (_, reply) => reply.redirect('/docs'));
}
