import { decodeText, readProblems } from '@primalq/formats';
import {
  InputError,
  type InputLimits,
  type Problem,
  parseJson,
  type SolveOptions,
  validateOptions,
  validateProblem,
  within,
} from '@primalq/problems';
import { LIMIT_SETTINGS, readSettings } from '@primalq/runtime';
import type { OptionFlags, ReadFlags } from '../commands/shared-flags';
import { inFile } from '../failure';
import { say } from '../terminal/output';
import { printable } from '../terminal/text';
import { type InputPath, isNdjson, labelOf, readBytes, STANDARD_INPUT } from './input-paths';

export interface NamedProblem {
  readonly name: string;
  readonly problem: Problem;
  /** A line of NDJSON may have its own. */
  readonly options?: SolveOptions;
}

export function inputLimits(): InputLimits {
  return readSettings(LIMIT_SETTINGS);
}

/** Runs `read` on a file's bytes, and names the file in any fault. */
export async function readFile<Value>(
  path: string,
  read: (bytes: Uint8Array) => Value,
): Promise<Awaited<Value>> {
  const bytes = await readBytes(path);
  try {
    return await read(bytes);
  } catch (error) {
    throw inFile(labelOf(path), error);
  }
}

/** The problems of one file: a sheet or NDJSON may hold several. */
export function readProblemFile(
  { path, name }: InputPath,
  flags: ReadFlags,
  limits: InputLimits,
): Promise<NamedProblem[]> {
  const { format, charset } = flags;
  return readFile(path, async (bytes) => {
    if (isNdjson(name)) return readJobLines(name, decodeText(bytes, { charset, limits }), limits);
    const file = { bytes, name: path === STANDARD_INPUT ? undefined : name, format, charset };
    const { problems, warnings } = await readProblems(file, limits);
    for (const warning of warnings) say(printable(`warning: ${labelOf(path)}: ${warning}`), 'yellow');
    return problems.map((found) => ({ name: found.name ?? name, problem: found.problem }));
  });
}

/** Each line is a problem, or a job as `POST /v1/batches` takes it. */
function readJobLines(fileName: string, text: string, limits: InputLimits): NamedProblem[] {
  const problems = text.split('\n').flatMap((line, index): NamedProblem[] => {
    if (line.trim() === '') return [];
    const name = `${fileName}:${index + 1}`;
    try {
      const job = parseJson(line, limits);
      if (!hasField(job, 'problem')) return [{ name, problem: validateProblem(job, limits) }];
      return [
        {
          name: hasField(job, 'name') && typeof job.name === 'string' ? job.name : name,
          problem: within('problem', () => validateProblem(job.problem, limits)),
          options: hasField(job, 'options') ? validateOptions(job.options, limits) : undefined,
        },
      ];
    } catch (error) {
      throw inFile(`line ${index + 1}`, error);
    }
  });
  if (problems.length === 0) throw InputError.at('', 'the file has no problems');
  return problems;
}

export function hasField<Name extends string>(value: unknown, name: Name): value is Record<Name, unknown> {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, name);
}

/** A job's result, or the value itself if it is not a job. */
export function resultIn(value: unknown): unknown {
  return hasField(value, 'result') ? value.result : value;
}

/** The options that were given as flags, and no others. */
export async function optionsFrom(flags: OptionFlags, limits: InputLimits): Promise<SolveOptions> {
  const { method, timeLimit, iterationLimit, gap, seed, checkpointInterval } = flags;
  const start = flags.start === undefined ? undefined : await readStart(flags.start, limits);
  const given = Object.entries({ method, timeLimit, iterationLimit, gap, seed, checkpointInterval, start });
  try {
    return validateOptions(Object.fromEntries(given.filter(([, value]) => value !== undefined)), limits);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const asFlag = (path: string): string =>
      path.replace('options.', '--').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new InputError(error.faults.map(({ path, message }) => ({ path: asFlag(path), message })));
  }
}

function readStart(path: string, limits: InputLimits): Promise<unknown> {
  return readFile(path, (bytes) => {
    const result = resultIn(parseJson(decodeText(bytes, { limits }), limits));
    const start = hasField(result, 'solution') ? result.solution : result;
    if (start === null) throw InputError.at('', 'has no solution to start from');
    return start;
  });
}
