import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { verifyWebhook } from '@primalq/client';
import type { WebhookMessage } from '@primalq/problems';

/** A webhook receiver on loopback, which keeps the messages whose signatures hold. */
export class Receiver {
  readonly secret = `whsec_${randomBytes(24).toString('base64')}`;
  readonly messages: WebhookMessage[] = [];
  private readonly arrivals = new EventEmitter();
  private readonly server = createServer(async (request, response) => {
    try {
      this.messages.push(verifyWebhook(this.secret, Buffer.concat(await request.toArray()), request.headers));
      this.arrivals.emit('message');
      response.writeHead(204).end();
    } catch {
      response.writeHead(400).end();
    }
  });

  /** Gives the URL. */
  async listen(): Promise<string> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/`;
  }

  /** The first message of a type, whether it has come or is still to come. */
  async first<Type extends WebhookMessage['type']>(
    type: Type,
    signal: AbortSignal,
  ): Promise<WebhookMessage & { type: Type }> {
    for (;;) {
      const message = this.messages.find(
        (found): found is WebhookMessage & { type: Type } => found.type === type,
      );
      if (message !== undefined) return message;
      await once(this.arrivals, 'message', { signal });
    }
  }

  close(): void {
    this.server.close().closeAllConnections();
  }
}
