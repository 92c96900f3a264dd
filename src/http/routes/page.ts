import { readFileSync } from 'node:fs';
import type { FastifyInstance } from 'fastify';

/** Nothing inline and nothing from elsewhere. The graph is a picture that the page holds in memory. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const FILES = [
  ['/plan', 'index.html', 'text/html'],
  ['/plan/main.js', 'main.js', 'text/javascript'],
  ['/plan/style.css', 'style.css', 'text/css'],
  ['/plan/icon.svg', 'icon.svg', 'image/svg+xml'],
];

export function pageRoutes(app: FastifyInstance): void {
  for (const [route, name, type] of FILES) {
    const content = readFileSync(new URL(`../../page/${name}`, import.meta.url));
    const headers = {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': POLICY,
      'cache-control': 'no-cache',
    };
    app.get(route, async (_, reply) => reply.headers(headers).send(content));
  }
  app.get('/plan/', async (_, reply) => reply.redirect('../plan'));
}
