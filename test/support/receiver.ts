import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import type { Loose } from './api-caller';

export interface Received {
  path: string;
  id: string;
  headers: Record<string, string>;
  raw: string;
  body: Loose;
  at: number;
  /** What the receiver answered; 0 while it has not. */
  status: number;
}

/** Gives the status to answer with, or null to leave the request hanging. */
export type Behaviour = (message: Received, response: ServerResponse) => number | null;

/** A webhook receiver on loopback. Each path has its own behaviour, which is 200 unless it is set. */
export async function startReceiver() {
  const received: Received[] = [];
  const behaviours = new Map<string, Behaviour>();
  const server = createServer(async (request, response) => {
    const raw = await text(request).catch(() => null);
    if (raw === null) return;
    const headers = request.headers as Record<string, string>;
    const path = request.url as string;
    const message = {
      path,
      id: headers['webhook-id'],
      headers,
      raw,
      body: JSON.parse(raw),
      at: Date.now(),
      status: 0,
    };
    received.push(message);
    const status = (behaviours.get(path) ?? (() => 200))(message, response);
    if (status === null) return;
    message.status = status;
    response.writeHead(status).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;

  return {
    port,
    url(path: string, behaviour?: Behaviour): string {
      if (behaviour !== undefined) behaviours.set(path, behaviour);
      return `http://127.0.0.1:${port}${path}`;
    },
    at: (path: string, type?: string) =>
      received.filter(
        (message) => message.path === path && message.body.type === (type ?? message.body.type),
      ),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

/** Throws unless the `standardwebhooks` package accepts the signature. */
export function verified({ raw, headers }: Received, secret: string | undefined): Loose {
  return new Webhook(secret as string).verify(raw, headers);
}
