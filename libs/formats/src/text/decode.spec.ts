import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { DEFAULT_LIMITS, TooLargeError } from '@primalq/problems';
import iconv from 'iconv-lite';
import { decodeStream, decodeText } from './decode';

const TEXT = '{"id":"Zoë – café €5"}\r\n'.repeat(5);

async function streamed(bytes, size, options?) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  let text = '';
  for await (const piece of decodeStream(chunks(), options)) text += piece;
  return text;
}

const FORMS = {
  'UTF-8': Buffer.from(TEXT),
  'UTF-8 with a mark': Buffer.from(`\ufeff${TEXT}`),
  'UTF-16LE with a mark': iconv.encode(`\ufeff${TEXT}`, 'utf-16le'),
  'UTF-16BE with a mark': iconv.encode(`\ufeff${TEXT}`, 'utf-16be'),
  'UTF-16LE without one': iconv.encode(TEXT, 'utf-16le'),
  'UTF-16BE without one': iconv.encode(TEXT, 'utf-16be'),
  'UTF-32 with a mark': iconv.encode(`\ufeff${TEXT}`, 'utf-32le'),
  'Windows-1252': iconv.encode(TEXT, 'windows-1252'),
  'gzipped UTF-16': gzipSync(iconv.encode(`\ufeff${TEXT}`, 'utf-16le')),
  'text that ends in Ctrl-Z': Buffer.from(`${TEXT}\x1a`),
};

describe.each(Object.entries(FORMS))('%s', (_, bytes) => {
  it('is decoded whole', () => expect(decodeText(bytes)).toBe(TEXT));

  it('is decoded in chunks of any size', async () => {
    for (const size of [1, 2, 3, 7, 65, 1000]) expect(await streamed(bytes, size)).toBe(TEXT);
  });
});

it.each([
  ['windows-1252', 'Grünfläche,Façade,Año'],
  ['windows-1250', 'Łódź,Frezowanie,Cięcie'],
  ['windows-1251', 'Резка,Сборка рамы'],
  ['cp850', 'Grünfläche,Façade,Dépôt'],
  ['macintosh', 'Grünfläche,Façade,Dépôt'],
  ['cp932', '切断,フレーム組立'],
  ['cp949', '절단,프레임 조립'],
  ['gbk', '切割,组装框架'],
])('recognises %s, and says that it guessed', (codePage, text) => {
  const warn = jest.fn();
  expect(decodeText(iconv.encode(`Task,${text}\n`, codePage), { warn })).toBe(`Task,${text}\n`);
  expect(warn.mock.calls).toEqual([[expect.stringContaining(`read as ${codePage}`)]]);
});

it('follows the charset, unless the text marks its own', () => {
  const warn = jest.fn();
  expect(decodeText(iconv.encode('Κοπή', 'windows-1253'), { charset: 'windows-1253', warn })).toBe('Κοπή');
  expect(decodeText(Buffer.from('\ufeffΚοπή'), { charset: 'windows-1253', warn })).toBe('Κοπή');
  expect(warn).not.toHaveBeenCalled();
  expect(() => decodeText(Buffer.from('a'), { charset: 'klingon' })).toThrow(
    'charset: no encoding "klingon"',
  );
});

it('keeps the UTF-8 of a text that has one stray byte', () => {
  expect(decodeText(Buffer.concat([Buffer.from('Zoë, Noël, caf'), Buffer.of(0xe9, 10)]))).toBe(
    'Zoë, Noël, café\n',
  );
});

it('turns a lone CR into a line end, also where a chunk ends in it', async () => {
  const text = `${'x'.repeat(70)}\rb\r\nc\r`;
  expect(decodeText(Buffer.from(text)).slice(70)).toBe('\nb\r\nc\n');
  expect((await streamed(Buffer.from(text), 1)).slice(70)).toBe('\nb\r\nc\n');
});

it('stops unpacking at the limit, and names a damaged archive', async () => {
  const limits = { ...DEFAULT_LIMITS, unpackedBytes: 10_000 };
  const bomb = gzipSync(Buffer.alloc(5_000_000, 32));
  const cut = gzipSync(TEXT).subarray(0, 30);
  expect(() => decodeText(bomb, { limits })).toThrow('more than the limit of 10000 bytes');
  await expect(streamed(bomb, 100, { limits })).rejects.toThrow('more than the limit of 10000 bytes');
  expect(() => decodeText(bomb, { limits })).toThrow(TooLargeError);
  expect(() => decodeText(cut)).toThrow('the gzip file is damaged');
  await expect(streamed(cut, 10)).rejects.toThrow('the gzip file is damaged');
});

it('passes on a failure of the source as it is', async () => {
  async function* failing() {
    yield gzipSync(TEXT).subarray(0, 20);
    throw new Error('connection lost');
  }
  await expect(decodeStream(failing()).next()).rejects.toThrow(/^connection lost$/);
});

it.each([
  ['plain', Buffer.alloc(2 ** 20, 32)],
  ['gzipped', Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(2 ** 20, 32))))],
])('lets go of a %s source when its reader stops within the first chunk', async (_, bytes) => {
  const source = Readable.from([bytes, bytes]);
  for await (const _piece of decodeStream(source)) break;
  await expect(finished(source)).rejects.toThrow(/abort/i);
});
