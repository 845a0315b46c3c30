import { InputError, type KindName, kindOf, type Problem, type Result } from '@primalq/problems';
import type { OutputFile, ResultFormat } from './files';
import { writeLp } from './writers/lp';
import { writeMps } from './writers/mps';

export * from './files';
export { readProblems } from './read';
export * from './text/decode';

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

export async function writeModel(format: 'lp' | 'mps', problem: Problem): Promise<OutputFile> {
  const { model } = kindOf(problem).translate(problem);
  const content = format === 'lp' ? writeLp(model) : writeMps(model);
  return { content, mediaType: 'text/plain; charset=utf-8', extension: format };
}

export async function writeTemplate(_kind: KindName, _format: 'csv' | 'xlsx'): Promise<OutputFile> {
  throw InputError.at('format', 'is not supported yet');
}

/** One CSV line with its line end. Text that a spreadsheet would run as a formula stays text. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  return `${cells.map((cell) => JSON.stringify(cell ?? '')).join(',')}\r\n`;
}
