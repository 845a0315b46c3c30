import { DEFAULT_LIMITS, InputError, type InputLimits, parseJson, validateProblem } from '@primalq/problems';
import type { FileContents, FileFormat, InputFile } from './files';
import { readLp } from './readers/lp';
import { readMps } from './readers/mps';
import { formatOfName, formatOfText } from './recognise';
import { decodeText } from './text/decode';
import { Warnings } from './warnings';

type TextReader = (text: string, limits: InputLimits, warnings: Warnings) => unknown;

const TEXT_READERS: Partial<Record<FileFormat, TextReader>> = { json: parseJson, mps: readMps, lp: readLp };

/** Throws `InputError`. */
export async function readProblems(
  file: InputFile,
  limits: InputLimits = DEFAULT_LIMITS,
): Promise<FileContents> {
  const warnings = new Warnings();
  const text = decodeText(file.bytes, {
    charset: file.charset,
    limits,
    warn: (warning) => warnings.add('', warning),
  });
  if (!/\S/.test(text)) throw InputError.at('', 'the file is empty');
  const format = file.format ?? formatOfName(file.name) ?? formatOfText(text);
  const reader = TEXT_READERS[format];
  if (reader === undefined) throw InputError.at('format', 'is not supported yet');
  const problem = validateProblem(reader(text, limits, warnings), limits);
  return { format, problems: [{ problem }], warnings: warnings.toArray() };
}
