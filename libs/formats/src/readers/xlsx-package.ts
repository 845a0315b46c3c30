import { InputError, type InputLimits } from '@primalq/problems';
import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { ChunkDecoder } from '../text/chunk-decoder';
import { tooLargeUnpacked } from '../text/gzip';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements and attributes are named without their namespace prefix. */
export interface XmlVisitor {
  open?(element: string, attributes: Attributes): void;
  /** `text` is what the element holds, if it holds no other element. */
  close?(element: string, text: string): void;
}

const MOST_PARTS = 50_000;

export function notAWorkbook(cause: string): InputError {
  return InputError.at('', `the file is not a readable xlsx workbook: ${cause}`);
}

/** The XML parts of a workbook. Only those that are visited are unpacked, and together they keep to the limit. */
export class XlsxPackage {
  private unpacked = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: ReadonlyMap<string, Entry>,
    private readonly limits: InputLimits,
  ) {}

  static async open(bytes: Uint8Array, limits: InputLimits): Promise<XlsxPackage> {
    return blaming('the archive', async () => {
      const zip = await fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      if (zip.entryCount > MOST_PARTS) throw notAWorkbook(`it has more than ${MOST_PARTS} parts`);
      const parts = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
      return new XlsxPackage(zip, parts, limits);
    });
  }

  /** Returns whether the part exists. The stream fails as soon as a part outgrows the size that it declares. */
  async visit(path: string, visitor: XmlVisitor): Promise<boolean> {
    const part = this.parts.get(path.toLowerCase());
    if (part === undefined) return false;
    this.unpacked += Math.max(part.uncompressedSize, part.compressedSize);
    if (this.unpacked > this.limits.unpackedBytes) throw tooLargeUnpacked(this.limits.unpackedBytes);
    await blaming(path, async () => {
      const [parser, decoder] = [this.parserFor(visitor), new ChunkDecoder()];
      for await (const chunk of await this.zip.openReadStreamPromise(part))
        parser.write(decoder.write(chunk));
      parser.write(decoder.end()).close();
    });
    return true;
  }

  private parserFor(visitor: XmlVisitor): SaxesParser {
    const parser = new SaxesParser();
    let text = '';
    let depth = 0;
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > this.limits.nesting)
        throw notAWorkbook(`its XML is nested deeper than ${this.limits.nesting}`);
      text = '';
      for (const key in attributes) if (key.includes(':')) attributes[localName(key)] ??= attributes[key];
      visitor.open?.(localName(name), attributes);
    });
    for (const event of ['text', 'cdata'] as const) {
      parser.on(event, (piece) => {
        text += piece;
      });
    }
    parser.on('closetag', ({ name }) => {
      depth--;
      visitor.close?.(localName(name), text);
      text = '';
    });
    return parser;
  }
}

async function blaming<Value>(part: string, read: () => Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError
      ? error
      : notAWorkbook(`${part} is damaged (${(error as Error).message})`);
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
