import type { WebhookMessage } from '@primalq/problems';
import { Webhook } from 'standardwebhooks';

/** A request is not a webhook that the holder of the secret signed within the last five minutes. */
export class WebhookError extends Error {
  override readonly name: string = 'WebhookError';
}

type HeaderSource =
  { get(name: string): string | null } | Readonly<Record<string, string | string[] | undefined>>;

/** Checks a webhook's signature and age, and gives its message. `body` must be as it arrived, not parsed. */
export function verifyWebhook(
  secret: string,
  body: string | Uint8Array,
  headers: HeaderSource,
): WebhookMessage {
  if (typeof body !== 'string' && !ArrayBuffer.isView(body)) {
    throw new TypeError('The body must be the text or the bytes that arrived, not parsed JSON.');
  }
  const { get } = headers;
  const fields =
    typeof get === 'function'
      ? Object.fromEntries(
          ['webhook-id', 'webhook-timestamp', 'webhook-signature'].map((name) => [
            name,
            get.call(headers, name),
          ]),
        )
      : headers;
  const verifier = new Webhook(secret);
  try {
    return verifier.verify(body, fields as Record<string, string>) as WebhookMessage;
  } catch (error) {
    throw new WebhookError((error as Error).message, { cause: error });
  }
}
