import { InputError } from '@primalq/problems';
import { FILE_FORMATS, type FileFormat } from './files';

const FORMATS_BY_EXTENSION = new Map<string, FileFormat>([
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

/** Tried in order on the text from its first line that is not a comment. */
const OPENINGS: readonly (readonly [FileFormat, RegExp])[] = [
  ['json', /^[{[]/],
  ['mps', /^(NAME\b[^\n]*\n(\s*\*[^\n]*\n)*\s*)?(ROWS|OBJSENSE?|OBJNAME)\s/i],
  ['lp', /^(max|min)(imi[sz]e|imum)?(:|\s(?![^\n]*[,;\t][^\n]*\n[^\n]*[,;\t]))/i],
];
const COMMENTS = /^(?:\s*[*\\#][^\n]*\n)*\s*/;
const CHARACTERS_TO_RECOGNISE = 65_536;

export function formatOfName(name: string | undefined): FileFormat | undefined {
  const extension = /\.(\w+)$/.exec(name?.toLowerCase().replace(/\.gz$/, '') ?? '');
  return FORMATS_BY_EXTENSION.get(extension?.[1] ?? '');
}

export function formatOfText(text: string): FileFormat {
  const opening = text.slice(0, CHARACTERS_TO_RECOGNISE).replace(COMMENTS, '');
  const format = OPENINGS.find(([, pattern]) => pattern.test(opening))?.[0];
  if (format !== undefined) return format;
  throw InputError.at('', `the format is not recognised; name it: ${FILE_FORMATS.join(', ')}`);
}
