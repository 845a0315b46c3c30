import type { FastifyInstance } from 'fastify';

export async function serveDashboard(server: FastifyInstance): Promise<void> {
  server.get('/', (_request, reply) => reply.redirect('/docs'));
}
