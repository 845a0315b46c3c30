import { applyDecorators } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { ComponentName } from './components';

type Content = Record<string, { schema: object }>;

function component(mediaType: string, name: ComponentName): Content {
  return { [mediaType]: { schema: { $ref: `#/components/schemas/${name}` } } };
}

export function json(name: ComponentName): Content {
  return component('application/json', name);
}

export function text(...mediaTypes: string[]): Content {
  return Object.fromEntries(mediaTypes.map((mediaType) => [mediaType, { schema: { type: 'string' } }]));
}

export const EVENT_CONTENT = { ...text('text/event-stream'), ...json('EventPage') };
export const BATCH_BODY = { ...json('BatchRequest'), ...component('application/x-ndjson', 'JobRequest') };
export const BATCH_RESULTS_CONTENT = { ...component('application/x-ndjson', 'Job'), ...text('text/csv') };
export const RESULT_CONTENT = {
  ...json('Result'),
  ...text('text/csv', 'text/calendar', 'text/plain', 'image/svg+xml'),
  ...text('application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'),
};

function operation(
  summary: string,
  status: number,
  reply: Content | null,
  requestBody?: { content: Content; required: boolean },
): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary, requestBody }),
    ApiResponse(
      reply === null
        ? { status: 204, description: 'Done.' }
        : { status, description: 'Done.', content: reply },
    ),
    ApiResponse({
      status: 'default',
      description: 'An error.',
      content: component('application/problem+json', 'Error'),
    }),
  );
}

/** A route's entry in the OpenAPI document. A `reply` of null is 204. */
export function Documented(
  summary: string,
  reply: Content | null,
  { body, status = 200 }: { body?: ComponentName; status?: number } = {},
): MethodDecorator {
  const documented = operation(
    summary,
    status,
    reply,
    body && { content: json(body), required: status === 201 },
  );
  if (reply !== EVENT_CONTENT) return documented;
  return applyDecorators(
    documented,
    ApiHeader({ name: 'Last-Event-ID', description: 'Continues the stream after this event.' }),
    ApiResponse({ status: 204, description: 'The last event has already been seen.' }),
  );
}

export function Submits(summary: string, body: Content, reply: ComponentName): MethodDecorator {
  return applyDecorators(
    operation(summary, 202, json(reply), {
      content: { ...body, ...text('application/octet-stream') },
      required: true,
    }),
    ApiHeader({
      name: 'Idempotency-Key',
      description: 'A repeat with the same key and body gets the first reply.',
    }),
    ApiHeader({ name: 'Primalq-Webhook', description: 'For a file or NDJSON: the webhook, as JSON.' }),
  );
}
