import { existsSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { writeModel, writeTemplate } from '@primalq/formats';
import { InputError, type KindName } from '@primalq/problems';
import type { ReadFlags } from '../commands/shared-flags';
import { inFile, usageError } from '../failure';
import { labelOf, listInputs } from '../files/input-paths';
import { inputLimits, readProblemFile } from '../files/read-input';
import { prepareFolder, refuseToOverwrite, writeAtomically } from '../files/write-file';
import { write } from '../terminal/output';

type ModelFormat = 'lp' | 'mps' | 'json';
type SheetFormat = 'csv' | 'xlsx';

export async function convert(
  path: string,
  flags: ReadFlags & { to?: ModelFormat; out?: string },
): Promise<void> {
  const out = flags.out === '-' ? undefined : flags.out;
  const format = flags.to ?? formatOf(out, ['lp', 'mps', 'json'], '--to');
  const inputs = listInputs([path]);
  const problems = await readProblemFile(inputs[0], flags, inputLimits());
  if (inputs.length > 1 || problems.length > 1)
    throw InputError.at(labelOf(path), 'holds several problems; convert takes one');
  if (out !== undefined) refuseToOverwrite(out, [path]);

  const [{ problem }] = problems;
  if (format === 'json') return emit(out, `${JSON.stringify(problem, null, 2)}\n`);
  const model = await writeModel(format, problem).catch((error) =>
    Promise.reject(inFile(labelOf(path), error)),
  );
  emit(out, model.content);
}

export async function template(kind: KindName, flags: { format?: SheetFormat; out?: string }): Promise<void> {
  const out = flags.out === '-' ? undefined : flags.out;
  const format = flags.format ?? formatOf(out, ['csv', 'xlsx'], '--format');
  if (out === undefined && format === 'xlsx' && process.stdout.isTTY)
    throw usageError('a workbook is not text; name a file with --out');
  if (out !== undefined && existsSync(out))
    throw InputError.at(out, 'already exists, and may have been filled in');
  emit(out, (await writeTemplate(kind, format)).content);
}

/** The format that the output file's ending names, or the first one if there is no file. */
function formatOf<const Format extends string>(
  out: string | undefined,
  formats: readonly Format[],
  flag: string,
): Format {
  const format =
    out === undefined ? formats[0] : formats.find((name) => extname(out).toLowerCase() === `.${name}`);
  if (format === undefined)
    throw InputError.at(`${out}`, `the ending is none of ${formats.join(', ')}; say which with ${flag}`);
  return format;
}

function emit(out: string | undefined, content: string | Uint8Array): void {
  if (out === undefined) {
    write(content);
  } else {
    prepareFolder(dirname(out));
    writeAtomically(out, content);
  }
}
