import { DEFAULT_LIMITS, InputError, type InputLimits, parseJson, validateProblem } from '@primalq/problems';
import type { FileContents, InputFile } from './files';
import { readFlexible } from './readers/flexible';
import { readJobShop } from './readers/jobshop';
import { readLp } from './readers/lp';
import { readMps } from './readers/mps';
import { readPsplib } from './readers/psplib';
import { readRosterBenchmark } from './readers/roster-benchmark';
import { formatOfName, formatOfText, isWorkbook, type TextFormat } from './recognise';
import type { Sheet } from './sheets/sheet';
import { decodeText } from './text/decode';
import { unpack } from './text/gzip';
import { Warnings } from './warnings';

type TextReader = (text: string, limits: InputLimits, warnings: Warnings) => unknown;

const TEXT_READERS: Record<Exclude<TextFormat, 'csv'>, TextReader> = {
  json: parseJson,
  mps: readMps,
  lp: readLp,
  jobshop: readJobShop,
  flexible: readFlexible,
  psplib: readPsplib,
  roster: readRosterBenchmark,
};

/** Throws `InputError`. The spreadsheet readers and their packages are loaded only for a spreadsheet. */
export async function readProblems(
  file: InputFile,
  limits: InputLimits = DEFAULT_LIMITS,
): Promise<FileContents> {
  const warnings = new Warnings();
  const fromSheets = async (format: 'csv' | 'xlsx', sheets: Sheet[]): Promise<FileContents> => {
    const { readSheets } = await import('./sheets/read-sheets');
    return { format, problems: readSheets(sheets, limits, warnings), warnings: warnings.toArray() };
  };

  const bytes = unpack(file.bytes, limits.unpackedBytes);
  if (isWorkbook(bytes))
    return fromSheets('xlsx', await (await import('./readers/xlsx')).readXlsx(bytes, limits, warnings));

  const text = withoutCodeFence(
    decodeText(bytes, { charset: file.charset, limits, warn: (warning) => warnings.add('', warning) }),
  );
  if (!/\S/.test(text)) throw InputError.at('', 'the file is empty');
  if (file.format === 'xlsx') throw InputError.at('', 'the file is not an xlsx workbook');
  const format = file.format ?? formatOfName(file.name) ?? formatOfText(text);
  if (format === 'csv') return fromSheets(format, [(await import('./readers/csv')).readCsv(text, limits)]);
  const problem = validateProblem(TEXT_READERS[format](text, limits, warnings), limits);
  return { format, problems: [{ problem }], warnings: warnings.toArray() };
}

/** A text that was copied from a Markdown page may still have its fence. The lines keep their numbers. */
function withoutCodeFence(text: string): string {
  const opening = /^\s*```\w*/.exec(text);
  if (opening === null) return text;
  const body = text.slice(opening[0].length).trimEnd();
  return body.endsWith('```') ? body.slice(0, -3) : text;
}
