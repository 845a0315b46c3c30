import { InputError } from '@primalq/problems';
import { FILE_FORMATS, type FileFormat } from './files';
import { looksLikeFlexible } from './readers/flexible';
import { looksLikeJobShop } from './readers/jobshop';
import { looksLikePsplib } from './readers/psplib';
import { looksLikeRosterBenchmark } from './readers/roster-benchmark';

export type TextFormat = Exclude<FileFormat, 'xlsx'>;

const FORMATS_BY_EXTENSION = new Map<string, TextFormat>([
  ['json', 'json'],
  ['mps', 'mps'],
  ['lp', 'lp'],
  ['jss', 'jobshop'],
  ['fjs', 'flexible'],
  ['sm', 'psplib'],
  ['mm', 'psplib'],
  ['csv', 'csv'],
  ['tsv', 'csv'],
]);

const COMMENT_OR_BLANK = /^\s*([*\\#]|$)/;
const CHARACTERS_TO_RECOGNISE = 65_536;

/** Workbooks are known by their first bytes, whatever their name. */
export function isWorkbook(bytes: Uint8Array): boolean {
  const startsWith = (...signature: number[]): boolean => signature.every((byte, at) => bytes[at] === byte);
  if (startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
    throw InputError.at(
      '',
      'this is an old .xls workbook, or one with a password; save it as .xlsx without one, or as CSV',
    );
  }
  return startsWith(0x50, 0x4b, 3, 4);
}

export function formatOfName(name: string | undefined): TextFormat | undefined {
  const extension = /\.(\w+)$/.exec(name?.toLowerCase().replace(/\.gz$/, '') ?? '');
  return FORMATS_BY_EXTENSION.get(extension?.[1] ?? '');
}

export function formatOfText(text: string): TextFormat {
  if (/^\s*([{[]|\/\/)/.test(text)) return 'json';
  const lines = text
    .slice(0, CHARACTERS_TO_RECOGNISE)
    .split('\n')
    .filter((line) => !COMMENT_OR_BLANK.test(line))
    .map((line) => line.trim());
  const [first = '', second = ''] = lines;
  if (/^(ROWS|OBJSENSE?|OBJNAME)(\s|$)/i.test(/^NAME(\s|$)/i.test(first) ? second : first)) return 'mps';
  if (/^(max|min)(imi[sz]e|imum)?(:|\s|$)/i.test(first) && /[<>=]|^[ \t]*end\b/im.test(text)) return 'lp';
  if (looksLikeRosterBenchmark(text)) return 'roster';
  if (looksLikePsplib(text)) return 'psplib';

  const [isJobShop, isFlexible] = [looksLikeJobShop(text), looksLikeFlexible(text)];
  if (isJobShop && isFlexible)
    throw InputError.at(
      '',
      'the file could be a job shop or a flexible shop; name the format: jobshop or flexible',
    );
  if (isJobShop || isFlexible) return isJobShop ? 'jobshop' : 'flexible';
  if (/^\d+\s+\d+(\s+[\d.]+)*$/.test(first)) {
    throw InputError.at(
      '',
      'the numbers fit neither a job shop nor a flexible shop; name the format, jobshop or flexible, to learn which line is wrong',
    );
  }
  if (!text.includes('\0\0') && lines.some((line) => /[,;\t|]/.test(line))) return 'csv';
  throw InputError.at('', `the format is not recognised; name it: ${FILE_FORMATS.join(', ')}`);
}
