import { createHash, type Hash } from 'node:crypto';
import type { FileFormat, InputFile } from '@primalq/formats';
import { conform, InputError, parseJson, within } from '@primalq/problems';
import type { Idempotency } from '@primalq/store';
import type { FastifyRequest } from 'fastify';
import type { ApiSettings } from '../api-settings';
import { bodyChunks, readBody } from '../http/body';
import { webhookContextOf } from '../webhooks/new-subscription';
import { type BatchFields, batchFieldsSchema } from './envelopes';
import type { Context } from './prepare';
import type { SubmitQuery } from './submit-query.dto';

/** A header, not a query parameter, because it may hold a secret and URLs get logged. */
export const WEBHOOK_HEADER = 'primalq-webhook';
const LONGEST_KEY = 255;
/** These say as much as `?format=`. */
const FORMATS_BY_MEDIA_TYPE: readonly (readonly [RegExp, FileFormat])[] = [
  [/^text\/(csv|tab-separated-values)\b/i, 'csv'],
  [/^application\/vnd\.openxmlformats-officedocument\.spreadsheetml\.sheet\b/i, 'xlsx'],
];

/** One request to a submit route. */
export class Submission {
  readonly context: Context;
  readonly charset: string | undefined;
  /** A digest of the tenant and the `Idempotency-Key`. */
  readonly key: string | undefined;
  private readonly format: SubmitQuery['format'];
  private readonly fingerprint: Hash | undefined;

  constructor(
    readonly tenant: string,
    private readonly request: FastifyRequest,
    private readonly query: SubmitQuery,
    private readonly settings: ApiSettings,
  ) {
    const { limits, maxBatchLength } = settings;
    this.context = { limits, maxBatchLength, webhooks: webhookContextOf(request, tenant, settings) };
    const contentType = request.headers['content-type'] ?? '';
    this.format = query.format ?? FORMATS_BY_MEDIA_TYPE.find(([type]) => type.test(contentType))?.[1];
    // Clients say UTF-8 whatever a file holds, so only another name is believed.
    this.charset = /charset="?(?!utf-?8)([\w-]+)/i.exec(contentType)?.[1];

    const key = request.headers['idempotency-key'];
    if (key === undefined) return;
    if (key.length === 0 || key.length > LONGEST_KEY)
      throw InputError.at('Idempotency-Key', `must have 1 to ${LONGEST_KEY} characters`);
    this.key = createHash('sha256').update(`${tenant} ${key}`).digest('base64url');
    const particulars = [request.routeOptions.url, this.format, this.outerFields()];
    this.fingerprint = createHash('sha256').update(JSON.stringify(particulars));
  }

  get shape(): 'file' | 'lines' | 'json' {
    if (this.format !== undefined) return 'file';
    return /^[\w-]+\/(x-)?(ndjson|jsonl|jsonlines|json-lines)\b/i.test(
      this.request.headers['content-type'] ?? '',
    )
      ? 'lines'
      : 'json';
  }

  /** The fields that come beside a body that has no place for them. */
  fields(): BatchFields {
    const { name, priority, ...texts } = this.outerFields();
    const parsed = Object.entries(texts).map(([field, text]) => [
      field,
      text && within(field, () => parseJson(String(text))),
    ]);
    return conform(batchFieldsSchema, { name, priority, ...Object.fromEntries(parsed) });
  }

  async jsonBody(): Promise<Buffer> {
    const stray = Object.entries(this.outerFields()).find(([, value]) => value !== undefined);
    if (stray !== undefined)
      throw InputError.at(
        stray[0],
        'belongs in the JSON body, unless the body is NDJSON or a file with ?format=',
      );
    return this.body();
  }

  async file(): Promise<InputFile> {
    const { format } = this;
    return {
      bytes: await this.body(),
      name: this.query.name,
      format: format === 'auto' ? undefined : format,
      charset: this.charset,
    };
  }

  async *chunks(): AsyncGenerator<Buffer> {
    for await (const chunk of bodyChunks(this.request, this.settings.maxUploadBytes)) {
      this.fingerprint?.update(chunk);
      yield chunk;
    }
  }

  /** The fingerprint covers what has been read of the body so far. */
  idempotency(): Idempotency | undefined {
    return (
      this.fingerprint && {
        key: this.key as string,
        fingerprint: this.fingerprint.copy().digest('base64url'),
      }
    );
  }

  private async body(): Promise<Buffer> {
    const bytes = await readBody(this.request, this.settings.maxBodyBytes);
    this.fingerprint?.update(bytes);
    return bytes;
  }

  private outerFields(): Record<keyof BatchFields, unknown> {
    const { name, priority, options, metadata } = this.query;
    return { name, priority, options, metadata, webhook: this.request.headers[WEBHOOK_HEADER] };
  }
}
