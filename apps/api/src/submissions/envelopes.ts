import { FILE_FORMATS } from '@primalq/formats';
import { closed, nullable, oneOf, WEBHOOK_EVENTS, whole } from '@primalq/problems';
import { type Static, type TSchema, Type } from '@sinclair/typebox';

/** Stands for a part that is checked by its own schema, and names that schema for OpenAPI. */
function checkedAs(component: string): TSchema {
  return Type.Unknown({ allOf: [{ $ref: `#/components/schemas/${component}` }] });
}

export const webhookSchema = closed({
  url: Type.String({ maxLength: 2000 }),
  secret: Type.Optional(
    Type.String({ maxLength: 200, description: '`whsec_` and base64. One is made if it is not given.' }),
  ),
  events: Type.Optional(Type.Array(oneOf(WEBHOOK_EVENTS), { minItems: 1 })),
  progressInterval: Type.Optional(
    Type.Number({ minimum: 0, maximum: 86_400, default: 1, description: 'Seconds.' }),
  ),
});

export const rotationSchema = closed({ secret: webhookSchema.properties.secret });

export const resumeSchema = closed({ options: Type.Optional(checkedAs('Options')) });

const fileSchema = closed({
  name: Type.Optional(Type.String({ maxLength: 1000 })),
  format: Type.Optional(oneOf(FILE_FORMATS)),
  content: Type.String(),
  encoding: Type.Optional(
    oneOf(['utf8', 'utf-8', 'base64'], { default: 'utf8', description: 'Of `content`.' }),
  ),
  charset: Type.Optional(
    Type.String({ description: "Of the file's own text, where it is sent as base64 and does not mark it." }),
  ),
});

const commonFields = {
  options: Type.Optional(checkedAs('Options')),
  name: Type.Optional(nullable(Type.String({ maxLength: 1000 }))),
  priority: Type.Optional(whole({ minimum: 1, maximum: 9, default: 5, description: '1 goes first.' })),
  metadata: Type.Optional(
    Type.Unknown({ description: 'Any JSON, up to 64 kB. It is given back as it came.' }),
  ),
  webhook: Type.Optional(webhookSchema),
};

export const jobEnvelopeSchema = closed({
  problem: Type.Optional(checkedAs('Problem')),
  file: Type.Optional(fileSchema),
  ...commonFields,
});

export const batchFieldsSchema = closed(commonFields);

export const batchEnvelopeSchema = closed({
  jobs: Type.Array(checkedAs('JobRequest'), { minItems: 1 }),
  ...commonFields,
});

export type JobEnvelope = Static<typeof jobEnvelopeSchema>;
export type BatchFields = Static<typeof batchFieldsSchema>;
