import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';

const FOLDER = join(__dirname, 'dashboard');

/** The dashboard's own URLs. Any other path stays the API's, to answer with its 404. */
const VIEWS = [
  '/',
  '/jobs',
  '/jobs/:id',
  '/jobs/:id/:tab',
  '/batches',
  '/batches/:id',
  '/batches/:id/:tab',
  '/workers',
];

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  // A result's chart is fetched with the API key, and then shown from memory.
  "img-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

/** The page holds no data, so it needs no key. */
export async function serveDashboard(server: FastifyInstance): Promise<void> {
  await server.register(async (scope) => {
    scope.addHook('onRequest', (_request, reply, next) => {
      reply.headers({ 'content-security-policy': CONTENT_SECURITY_POLICY, 'referrer-policy': 'no-referrer' });
      next();
    });
    // An asset's name has a hash of its content.
    await scope.register(fastifyStatic, {
      root: join(FOLDER, 'assets'),
      prefix: '/assets/',
      index: false,
      maxAge: '1y',
      immutable: true,
      suppressWarning: true,
    });
    for (const view of VIEWS) {
      scope.get(view, (_request, reply) =>
        reply.header('cache-control', 'no-cache').sendFile('index.html', FOLDER, { cacheControl: false }),
      );
    }
  });
}
