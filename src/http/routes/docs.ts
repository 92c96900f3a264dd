import swagger, { type StaticDocumentSpec } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { openapi } from '../openapi/document.js';

/** The many optional parameters must not push the example and Execute off the screen. */
const STYLE =
  '.swagger-ui .topbar { display: none } .swagger-ui .parameters-container { max-height: 280px; overflow: auto }';

/** Swagger UI's links are relative, so it works under any prefix. A generated client and the redirect go by `basePath`. */
export async function docsRoutes(app: FastifyInstance, basePath: string): Promise<void> {
  await app.register(swagger, {
    mode: 'static',
    specification: { document: { ...openapi, servers: [{ url: basePath || '..' }] } } as unknown as StaticDocumentSpec,
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    indexPrefix: '.',
    theme: { title: 'knapgraph', css: [{ filename: 'theme.css', content: STYLE }] },
    uiConfig: { tryItOutEnabled: true, displayRequestDuration: true, defaultModelsExpandDepth: 0 },
  });
  app.get('/openapi.json', async () => ({ ...openapi, servers: [{ url: basePath || '/' }] }));
  app.get('/', async (_, reply) => reply.redirect(basePath ? `${basePath}/docs` : 'docs'));
}
