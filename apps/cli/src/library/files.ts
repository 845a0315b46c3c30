import * as formats from '@primalq/formats';
import { type Problem, type Result, validateProblem } from '@primalq/problems';

export type FileContents = formats.FileContents;

/** The problems in a file of any supported format, gzipped or not. Rejects with `InputError`. */
export function readProblems(
  content: string | Uint8Array,
  about: Omit<formats.InputFile, 'bytes'> = {},
): Promise<FileContents> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return formats.readProblems({ ...about, bytes });
}

/** A result as the content of a file. Rejects with `InputError` where the format does not suit the problem. */
export async function writeResult(
  format: formats.ResultFormat,
  problem: Problem,
  result: Result,
): Promise<string | Uint8Array> {
  return (await formats.writeResult(format, validateProblem(problem), result)).content;
}
