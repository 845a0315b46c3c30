import { once } from 'node:events';
import { createServer, type IncomingMessage, request } from 'node:http';
import type { AddressInfo } from 'node:net';

/** What happens to one request: it is passed on, turned away, or its reply is cut off after so many bytes. */
export type Mishap = undefined | { readonly busyFor: number } | { readonly cutAfter: number };

/** Stands on loopback between a client and the real service, and spoils the requests that `decide` picks. */
export async function startUnreliableProxy(
  target: string,
  decide: (request: IncomingMessage, count: number) => Mishap,
) {
  const requests: IncomingMessage[] = [];
  const server = createServer((incoming, outgoing) => {
    const mishap = decide(incoming, requests.push(incoming));
    if (mishap !== undefined && 'busyFor' in mishap) {
      incoming.resume();
      outgoing.writeHead(503, { 'retry-after': mishap.busyFor }).end();
      return;
    }
    const { method, headers } = incoming;
    const forwarded = request(target + incoming.url, {
      method,
      headers: { ...headers, host: new URL(target).host },
    });
    forwarded.on('error', () => outgoing.destroy());
    forwarded.on('response', (reply) => {
      let allowance = mishap?.cutAfter ?? Infinity;
      if (allowance === 0) return void outgoing.destroy();
      outgoing.writeHead(reply.statusCode as number, reply.headers);
      reply.on('error', () => undefined).on('end', () => allowance > 0 && outgoing.end());
      reply.on('data', (chunk: Buffer) => {
        if (allowance <= 0) return;
        const part = chunk.subarray(0, allowance);
        allowance -= chunk.length;
        outgoing.write(part);
        if (allowance <= 0) outgoing.socket?.end();
      });
    });
    outgoing.on('close', () => forwarded.destroy());
    incoming.pipe(forwarded);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    close: () => server.close().closeAllConnections(),
  };
}
