import type Iconv from 'iconv-lite';

/** Required here, not imported: its tables are large, and most files are UTF-8. */
export function iconv(): typeof Iconv {
  return require('iconv-lite');
}

/** Letters with few accents in a row and no capital after a small letter, and a sign or a quotation mark at either end. */
function latinWord(accented: string): RegExp {
  const letter = `[\\x40-\\x7e${accented}${accented.toUpperCase()}]`;
  const sign = '[€£¥°§©®µ«»“”‘’–—…×¿¡\\xa0]';
  return new RegExp(
    `^(?!.*[^\\0-\\x7f]{3}|.*\\p{Ll}(?![A-Z])\\p{Lu})${sign}?(?:${letter}+(?:[’–\\xa0]${letter}+)*[’”»…²³®\\xa0]?)?$`,
    'u',
  );
}

const WESTERN = latinWord('àáâãäåæçèéêëìíîïñòóôõöøùúûüÿœšžß');

/** What a word looks like in each code page: as text, or for two-byte ones as the bytes of their common characters. */
const CODE_PAGES: readonly { name: string; text?: RegExp; bytes?: RegExp }[] = [
  { name: 'windows-1252', text: WESTERN },
  { name: 'windows-1250', text: latinWord('áâăäąćčçďđéěëęíîĺľłńňóôöőŕřśšşťţúůüűýźžż') },
  { name: 'windows-1251', text: /^[№«]?(?:[А-ЯЁІЇЄ]?[а-яёіїєґ]+|[А-ЯЁ]{1,3})?»?$/ },
  { name: 'cp850', text: WESTERN },
  { name: 'macintosh', text: WESTERN },
  { name: 'cp932', bytes: /^(?:[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc])+\w*$/ },
  { name: 'cp949', bytes: /^\w*(?:[\xb0-\xc8][\xa1-\xfe])+\w*$/ },
  { name: 'gbk', bytes: /^\w*(?:[\xa1\xa3\xb0-\xd7][\xa1-\xfe])+\w*$/ },
];
const BYTES_TO_JUDGE = 1 << 16;
const LONGEST_WORD = 60;

/** The code page in which the most words look like words, and one such word. Of equals, the more common is taken. */
export function guessCodePage(bytes: Buffer): { name: string; sample: string } {
  const first = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - LONGEST_WORD);
  const pieces = bytes.toString('latin1', first, first + BYTES_TO_JUDGE).split(/[\0-\x3f]+/);
  const words = [...new Set(pieces)]
    .filter((word) => /[\x80-\xff]/.test(word))
    .slice(0, 200)
    .map((word) => word.slice(0, LONGEST_WORD));
  const decoded = (word: string, name: string): string => iconv().decode(Buffer.from(word, 'latin1'), name);
  const counts = CODE_PAGES.map(
    ({ name, text, bytes: pattern }) =>
      words.filter((word) => pattern?.test(word) ?? text?.test(decoded(word, name))).length,
  );
  const { name } = CODE_PAGES[counts.indexOf(Math.max(...counts))];
  return { name, sample: decoded(words[0] ?? '', name) };
}

const UTF8_OR_STRAY_BYTE =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** Whether the bytes are UTF-8 apart from a few, as after an edit in a program that knows only Windows-1252. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  let balance = 0;
  for (const [, sequence] of bytes.toString('latin1').matchAll(UTF8_OR_STRAY_BYTE))
    balance += sequence ? 1 : -2;
  return balance >= 0;
}

export function decodeMostlyUtf8(bytes: Buffer): string {
  const strays = iconv().decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), 'windows-1252');
  return bytes
    .toString('latin1')
    .replace(UTF8_OR_STRAY_BYTE, (match, sequence) =>
      sequence ? Buffer.from(match, 'latin1').toString() : strays[match.charCodeAt(0)],
    );
}
