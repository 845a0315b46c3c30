import { isLoopbackHost } from '@primalq/runtime';
import type { FastifyInstance } from 'fastify';
import type { ApiSettings } from '../api-settings';
import { sendProblem } from '../http/problem-details.filter';

/**
 * With no keys, the only thing between a web page and this server is the browser. A foreign `Host` is a
 * name rebound to loopback, and a foreign `Origin` is another site's request, so both are refused.
 */
export function refuseForeignCallers(server: FastifyInstance, { apiKeys, publicUrl }: ApiSettings): void {
  if (apiKeys.length > 0) return;
  const published = URL.parse(publicUrl);
  server.addHook('onRequest', (request, reply, next) => {
    const { host = '', origin } = request.headers;
    if (!isLoopbackHost(URL.parse(`http://${host}`)?.hostname ?? '') && host !== published?.host) {
      sendProblem(reply, 403, 'Without API keys, the server answers only to a loopback host name.');
    } else if (origin !== undefined && origin !== `http://${host}` && origin !== published?.origin) {
      sendProblem(reply, 403, 'Without API keys, the server refuses requests from pages of another origin.');
    } else {
      next();
    }
  });
}
