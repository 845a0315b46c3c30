import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { csvLine, RESULT_FORMATS, type ResultFormat } from '@primalq/formats';
import { InputError, type Result } from '@primalq/problems';
import type { OutFlags } from '../commands/shared-flags';
import { withFileErrors } from './file-errors';
import { FileNames } from './file-names';
import { prepareFolder, refuseToOverwrite, writeAtomically } from './write-file';

/** A result from this process or from the service. */
export interface Outcome {
  readonly name: string;
  /** Null for a job that has none, and then `reason` says why. */
  readonly result: Result | null;
  readonly reason?: string;
  render(format: Exclude<ResultFormat, 'json'>): Promise<string | Uint8Array>;
}

export interface ResultFiles {
  /** Of each result's own file, where there is one. */
  readonly format?: ResultFormat;
  add(outcome: Outcome): Promise<void>;
  close(): void;
}

export function asJson({ name, result, reason }: Outcome): object {
  return { name, ...result, error: reason };
}

type Target = OutFlags & { readonly out: string };

/**
 * What `--out` names: a folder, for one file a problem; a file for the one result, in the format of its
 * ending; or a file with a line for each result. Throws if that cannot work, and changes no file.
 */
export function checkOut(
  { out, outFormat }: Target,
  count: number,
  inputs: readonly string[],
): 'folder' | 'ndjson' | 'summary' | ResultFormat {
  if (out === '-' || out === '') throw InputError.at('--out', 'needs a path; leave it out to print instead');
  const ending = extname(out).slice(1).toLowerCase();
  const found = withFileErrors(out, () => statSync(out, { throwIfNoEntry: false }));
  if (/[/\\]$/.test(out) || found?.isDirectory() || !/^[a-z]{2,6}$/.test(ending)) {
    prepareFolder(out);
    return 'folder';
  }

  const format = ['ndjson', 'jsonl'].includes(ending)
    ? 'ndjson'
    : RESULT_FORMATS.find((name) => name === ending);
  if (format === undefined) {
    const formats = `${RESULT_FORMATS.join(', ')} or ndjson`;
    throw InputError.at(
      '--out',
      `results are not written as .${ending}; use ${formats}, or end a folder's name with /`,
    );
  }
  if (outFormat !== undefined && outFormat !== (format === 'ndjson' ? 'json' : format)) {
    throw InputError.at('--out-format', `${outFormat} does not fit the file ${out}`);
  }
  if (count > 1 && format !== 'ndjson' && format !== 'csv') {
    throw InputError.at(
      '--out',
      `one .${ending} file cannot hold ${count} results; name a folder, a .ndjson file or a .csv summary`,
    );
  }
  refuseToOverwrite(out, inputs);
  prepareFolder(dirname(out));
  return count > 1 && format === 'csv' ? 'summary' : format;
}

export function openResultFiles(target: Target, count: number, inputs: readonly string[] = []): ResultFiles {
  const { out, outFormat = 'json' } = target;
  const layout = checkOut(target, count, inputs);
  if (layout === 'ndjson') return lineByLine(out, '', (outcome) => `${JSON.stringify(asJson(outcome))}\n`);
  // The byte-order mark tells a spreadsheet that the file is UTF-8.
  if (layout === 'summary') return lineByLine(out, `\ufeff${csvLine(SUMMARY_TITLES)}`, summaryLine);
  if (layout !== 'folder') return eachInItsOwnFile(layout, () => out);
  const names = new FileNames();
  return eachInItsOwnFile(outFormat, (name) => join(out, `${names.take(name)}.result.${outFormat}`));
}

function eachInItsOwnFile(format: ResultFormat, pathFor: (name: string) => string): ResultFiles {
  return {
    format,
    async add(outcome) {
      const path = pathFor(outcome.name);
      writeAtomically(
        path,
        format === 'json' ? `${JSON.stringify(asJson(outcome), null, 2)}\n` : await outcome.render(format),
      );
    },
    close: () => undefined,
  };
}

function lineByLine(path: string, heading: string, lineOf: (outcome: Outcome) => string): ResultFiles {
  const file = withFileErrors(path, () => openSync(path, 'w'));
  writeFileSync(file, heading);
  return { add: async (outcome) => writeFileSync(file, lineOf(outcome)), close: () => closeSync(file) };
}

const SUMMARY_TITLES = [
  'name',
  'status',
  'stopReason',
  'objective',
  'bound',
  'gap',
  'engine',
  'iterations',
  'solveMs',
  'error',
];

function summaryLine({ name, result, reason }: Outcome): string {
  const { status, stopReason, objective, bound, gap, engine, stats } = result ?? {};
  const cells = [
    name,
    status,
    stopReason,
    objective,
    bound,
    gap,
    engine,
    stats?.iterations,
    stats?.solveMs,
    reason,
  ];
  return csvLine(cells.map((cell) => cell ?? null));
}
