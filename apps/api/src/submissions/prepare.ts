import { decodeText, type InputFile, readProblems } from '@primalq/formats';
import {
  conform,
  type Fault,
  InputError,
  type InputLimits,
  MAX_FAULTS,
  makeRequest,
  type Problem,
  parseJson,
  type SolveOptions,
  TooLargeError,
  validateOptions,
  validateProblem,
  within,
} from '@primalq/problems';
import type { BatchLabels, NewJob } from '@primalq/store';
import { newSubscription, type WebhookContext } from '../webhooks/new-subscription';
import { type BatchFields, batchEnvelopeSchema, type JobEnvelope, jobEnvelopeSchema } from './envelopes';

// From a request's bytes to jobs that are ready to store. It is pure computation, so a large request runs it in a thread.

const DEFAULT_PRIORITY = 5;
const LARGEST_METADATA = 2 ** 16;

export interface Context {
  readonly limits: InputLimits;
  readonly webhooks: WebhookContext;
  readonly maxBatchLength: number;
}

/** What the jobs of a batch take from it. */
export interface Inherited {
  readonly options: SolveOptions;
  readonly priority: number;
}

export interface Prepared {
  readonly jobs: NewJob[];
  readonly warnings: string[];
  readonly faults: Fault[];
}

export interface PreparedBatch extends Prepared {
  readonly labels: BatchLabels;
}

const NOTHING_INHERITED: Inherited = { options: {}, priority: DEFAULT_PRIORITY };

function labelsOf(
  { name, metadata, webhook }: BatchFields,
  subject: 'job' | 'batch',
  context: Context,
): BatchLabels {
  const metadataJson = JSON.stringify(metadata);
  if (metadataJson?.length > LARGEST_METADATA)
    throw InputError.at('metadata', `is larger than the limit of ${LARGEST_METADATA} bytes`);
  return {
    nameJson: JSON.stringify(name),
    metadataJson,
    webhook: webhook && within('webhook', () => newSubscription(webhook, subject, context.webhooks)),
  };
}

function inheritedFrom(
  { options, priority }: BatchFields,
  parent: Inherited,
  { limits }: Context,
): Inherited {
  return {
    options:
      options === undefined ? parent.options : { ...parent.options, ...validateOptions(options, limits) },
    priority: priority ?? parent.priority,
  };
}

export function readBatchFields(
  fields: BatchFields,
  context: Context,
): { labels: BatchLabels; inherited: Inherited } {
  return {
    labels: labelsOf(fields, 'batch', context),
    inherited: inheritedFrom(fields, NOTHING_INHERITED, context),
  };
}

function newJob(problem: Problem, fields: BatchFields, parent: Inherited, context: Context): NewJob {
  const { options, priority } = inheritedFrom(fields, parent, context);
  const requestJson = JSON.stringify(makeRequest(problem, options, context.limits));
  return { kind: problem.kind, requestJson, priority, ...labelsOf(fields, 'job', context) };
}

async function addFile(
  into: Prepared,
  file: InputFile,
  fields: BatchFields,
  parent: Inherited,
  context: Context,
): Promise<void> {
  const { problems, warnings } = await readProblems(file, context.limits).catch((error: unknown) =>
    within('file', () => {
      throw error;
    }),
  );
  for (const { name, problem } of problems) {
    const label = problems.length > 1 ? name : (fields.name ?? name ?? file.name);
    into.jobs.push(newJob(problem, { ...fields, name: label }, parent, context));
  }
  into.warnings.push(
    ...warnings.slice(0, MAX_FAULTS).map((warning) => (file.name ? `${file.name}: ${warning}` : warning)),
  );
}

function fileOf({ content, encoding, charset, ...rest }: NonNullable<JobEnvelope['file']>): InputFile {
  if (encoding !== 'base64') return { ...rest, bytes: Buffer.from(content) };
  if (/[^\w+/=\s-]/.test(content)) throw InputError.at('file.content', 'is not base64');
  return { ...rest, bytes: Buffer.from(content, 'base64'), charset };
}

/** Gives a promise only for a file, so that the common case costs no turn of the event loop. */
function addEntry(
  into: Prepared,
  entry: unknown,
  parent: Inherited,
  context: Context,
): Promise<void> | undefined {
  const isBareProblem =
    typeof entry === 'object' && entry !== null && 'kind' in entry && !('problem' in entry);
  const envelope: JobEnvelope = isBareProblem ? { problem: entry } : conform(jobEnvelopeSchema, entry);
  if (envelope.file !== undefined) {
    if (envelope.problem !== undefined) throw InputError.at('file', 'cannot stand beside problem');
    return addFile(into, fileOf(envelope.file), envelope, parent, context);
  }
  if (envelope.problem === undefined) throw InputError.at('problem', 'is required, unless there is a file');
  const problem = within(isBareProblem ? '' : 'problem', () =>
    validateProblem(envelope.problem, context.limits),
  );
  into.jobs.push(newJob(problem, envelope, parent, context));
  return undefined;
}

/** Goes on past a bad entry, so that the user hears of many faults at once. */
async function prepareEach<Entry>(
  entries: readonly Entry[],
  add: (into: Prepared, entry: Entry) => Promise<void> | undefined,
  locate: (error: InputError, index: number) => readonly Fault[],
): Promise<Prepared> {
  const prepared: Prepared = { jobs: [], warnings: [], faults: [] };
  for (let index = 0; index < entries.length && prepared.faults.length < MAX_FAULTS; index++) {
    try {
      const reading = add(prepared, entries[index]);
      if (reading !== undefined) await reading;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      prepared.faults.push(...locate(error, index));
    }
  }
  return prepared;
}

export function checkBatchLength(length: number, { maxBatchLength }: Context): void {
  if (length > maxBatchLength)
    throw new TooLargeError([{ path: 'jobs', message: `a batch may have at most ${maxBatchLength} jobs` }]);
}

export interface BodyInput {
  readonly bytes: Uint8Array;
  readonly charset?: string;
  readonly context: Context;
}

function parseBody({ bytes, charset, context: { limits } }: BodyInput): unknown {
  return parseJson(decodeText(bytes, { charset, limits }), limits);
}

export async function prepareJob(input: BodyInput): Promise<Prepared> {
  const prepared: Prepared = { jobs: [], warnings: [], faults: [] };
  await addEntry(prepared, parseBody(input), NOTHING_INHERITED, input.context);
  return prepared;
}

export async function prepareBatch(input: BodyInput): Promise<PreparedBatch> {
  const { context } = input;
  const { jobs, ...fields } = conform(batchEnvelopeSchema, parseBody(input));
  checkBatchLength(jobs.length, context);
  const { labels, inherited } = readBatchFields(fields, context);
  const prepared = await prepareEach(
    jobs,
    (into, entry) => addEntry(into, entry, inherited, context),
    (error, index) => error.under(`jobs[${index}]`).faults,
  );
  return { ...prepared, labels };
}

/** A body that is a file. `fields` are its job's own, and `inherited` its batch's, if it makes one. */
export async function prepareFile(input: {
  file: InputFile;
  fields: BatchFields;
  inherited?: Inherited;
  context: Context;
}): Promise<Prepared> {
  const prepared: Prepared = { jobs: [], warnings: [], faults: [] };
  await addFile(prepared, input.file, input.fields, input.inherited ?? NOTHING_INHERITED, input.context);
  return prepared;
}

/** Whole lines of NDJSON, of which the first has the number `firstLine`. */
export function prepareLines(input: {
  text: string;
  firstLine: number;
  inherited: Inherited;
  context: Context;
}): Promise<Prepared> {
  const { text, firstLine, inherited, context } = input;
  return prepareEach(
    text.split('\n'),
    (into, line) =>
      line.trim() === '' ? undefined : addEntry(into, parseJson(line, context.limits), inherited, context),
    ({ faults }, index) =>
      faults.map(({ path, message }) => {
        const place = path.startsWith('line 1,') ? path.slice('line 1'.length) : path && `: ${path}`;
        return { path: `line ${firstLine + index}${place}`, message };
      }),
  );
}
