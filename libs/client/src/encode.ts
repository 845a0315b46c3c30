import type { JobRequest } from './types';

/** `JSON.stringify` turns NaN into null, which can mean "no bound". As text, the service refuses it by name. */
export function toJson(value: unknown): string {
  const text = JSON.stringify(value);
  if (!text.includes('null')) return text;
  return JSON.stringify(value, (_key, item) =>
    typeof item === 'number' && !Number.isFinite(item) ? String(item) : item,
  );
}

/** JSON that fits in a header, which takes only ASCII. */
export function toAsciiJson(value: unknown): string {
  return toJson(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function withFileAsText<Request extends Pick<JobRequest, 'file'>>(request: Request): Request {
  const { file } = request;
  if (file === undefined || typeof file.content === 'string') return request;
  return { ...request, file: { ...file, content: toBase64(file.content), encoding: 'base64' } };
}

/** A multiple of three, so that the pieces need no padding between them. */
const BASE64_PIECE_BYTES = 3 * 4096;

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BASE64_PIECE_BYTES) {
    text += btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + BASE64_PIECE_BYTES)));
  }
  return text;
}

/** `crypto.randomUUID` is missing from pages that are served over plain HTTP. */
export function newIdempotencyKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
}
