import { ApiError, type JobRequest, type PrimalqClient } from '@primalq/client';
import type { Fault, SolveOptions } from '@primalq/problems';

export interface Submitted {
  /** The page of the new job or batch. */
  readonly href: string;
  readonly warnings?: readonly string[];
}

interface Entry {
  /** Where the user would look for it. */
  readonly origin: string;
  readonly job: JobRequest | string;
}

const JOB_LINES = /\.(?:ndjson|jsonl)(\.gz)?$/i;

async function entriesOf(file: File): Promise<Entry[]> {
  const { name } = file;
  const [isLines, isGzipped] = JOB_LINES.exec(name) ?? [];
  if (!isLines)
    return [{ origin: name, job: { file: { name, content: new Uint8Array(await file.arrayBuffer()) } } }];
  const stream = isGzipped ? file.stream().pipeThrough(new DecompressionStream('gzip')) : file.stream();
  const text = await new Response(stream).text();
  return text
    .split('\n')
    .flatMap((line, index) =>
      line.trim() === '' ? [] : { origin: `${name}, line ${index + 1}`, job: line },
    );
}

/** The service places a fault by its entry in the request, as `jobs[2].file…` or `line 3: file…`. */
function describeFault({ path, message }: Fault, entries: readonly Entry[]): string {
  const [place, index, line] =
    /^(?:jobs\[(\d+)\]|line (\d+)|(?=file\b))[.:, ]*(?:file\b[.:, ]*)?/.exec(path) ?? [];
  const origin = place === undefined ? '' : entries[line ? Number(line) - 1 : Number(index ?? 0)]?.origin;
  return [origin, path.slice(place?.length), message].filter(Boolean).join(': ');
}

/** The route for one job refuses such a file, and points to the route for batches. */
function holdsSeveralProblems(error: unknown): boolean {
  return error instanceof ApiError && error.errors.some(({ message }) => message.includes('/v1/batches'));
}

/** One problem becomes a job, and more become a batch. A refusal names the file and the place of each fault. */
export async function submitFiles(
  client: PrimalqClient,
  files: readonly File[],
  options: SolveOptions,
): Promise<Submitted> {
  const entries: Entry[] = [];
  for (const file of files) {
    const found = await entriesOf(file).catch(({ message }: Error) => {
      throw new Error(`${file.name} could not be read: ${message}`);
    });
    for (const entry of found) entries.push(entry);
  }
  if (entries.length === 0) throw new Error('There is no problem in what was given.');

  const jobs = entries.map(({ job }) => job);
  const asBatch = async (): Promise<Submitted> => {
    const name = files.length === 1 ? files[0].name : `${files[0].name} and ${files.length - 1} more`;
    const { id, warnings } = await client.batches.submit({ jobs, name, options });
    return { href: `/batches/${id}`, warnings };
  };
  try {
    const [first] = jobs;
    if (jobs.length > 1 || typeof first === 'string') return await asBatch();
    return await client.jobs.submit({ ...first, options }).then(
      ({ id, warnings }) => ({ href: `/jobs/${id}`, warnings }),
      (error) => (holdsSeveralProblems(error) ? asBatch() : Promise.reject(error)),
    );
  } catch (error) {
    if (!(error instanceof ApiError) || error.errors.length === 0) throw error;
    throw new Error(error.errors.map((fault) => describeFault(fault, entries)).join('\n'));
  }
}
