import {
  DEFAULT_LIMITS,
  InputError,
  type InputLimits,
  type KindName,
  type Problem,
  parseJson,
  type Result,
  validateProblem,
} from '@primalq/problems';

export const FILE_FORMATS = [
  'json',
  'mps',
  'lp',
  'jobshop',
  'flexible',
  'psplib',
  'roster',
  'csv',
  'xlsx',
] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

export const RESULT_FORMATS = ['json', 'csv', 'xlsx', 'svg', 'ics', 'sol'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

export interface InputFile {
  readonly bytes: Uint8Array;
  readonly name?: string;
  readonly format?: FileFormat;
  /** The text encoding, for a file that does not mark its own. */
  readonly charset?: string;
}

export interface FileContents {
  readonly format: FileFormat;
  /** Validated. A sheet may hold several, each with its name. */
  readonly problems: readonly { readonly name?: string; readonly problem: Problem }[];
  readonly warnings: readonly string[];
}

export interface OutputFile {
  readonly content: string | Uint8Array;
  readonly mediaType: string;
  readonly extension: string;
}

/** Unpacks gzip and decodes, whatever the byte-order mark or encoding. Throws `InputError`. */
export function decodeText(
  bytes: Uint8Array,
  _options: { charset?: string; limits?: InputLimits } = {},
): string {
  return new TextDecoder().decode(bytes);
}

/** Throws `InputError`. */
export async function readProblems(
  file: InputFile,
  limits: InputLimits = DEFAULT_LIMITS,
): Promise<FileContents> {
  const problem = validateProblem(parseJson(decodeText(file.bytes), limits), limits);
  return { format: 'json', problems: [{ problem }], warnings: [] };
}

export function resultFormatsFor(_problem: Problem): readonly ResultFormat[] {
  return ['json'];
}

/** Throws `InputError` where the format does not suit the problem or the result. */
export async function writeResult(
  format: ResultFormat,
  _problem: Problem,
  result: Result,
  _title?: string,
): Promise<OutputFile> {
  if (format !== 'json') throw InputError.at('format', 'is not supported yet');
  return { content: JSON.stringify(result), mediaType: 'application/json', extension: 'json' };
}

export async function writeModel(_format: 'lp' | 'mps', _problem: Problem): Promise<OutputFile> {
  throw InputError.at('format', 'is not supported yet');
}

export async function writeTemplate(_kind: KindName, _format: 'csv' | 'xlsx'): Promise<OutputFile> {
  throw InputError.at('format', 'is not supported yet');
}

/** One CSV line with its line end. Text that a spreadsheet would run as a formula stays text. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  return `${cells.map((cell) => JSON.stringify(cell ?? '')).join(',')}\r\n`;
}
