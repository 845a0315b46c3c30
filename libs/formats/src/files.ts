import type { Problem } from '@primalq/problems';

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
