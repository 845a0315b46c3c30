import { InputError, type InputLimits } from '@primalq/problems';
import { unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { ChunkDecoder } from '../text/chunk-decoder';
import { tooLargeUnpacked } from '../text/gzip';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements and attributes are named without their namespace prefix. */
export interface XmlVisitor {
  open?(element: string, attributes: Attributes): void;
  /** `text` is what the element holds, if it holds no other element. */
  close?(element: string, text: string): void;
}

const BYTES_AT_A_TIME = 1 << 16;

export function notAWorkbook(cause: string): InputError {
  return InputError.at('', `the file is not a readable xlsx workbook: ${cause}`);
}

/** The XML parts of a workbook. Only those that are visited are unpacked, and together they keep to the limit. */
export class XlsxPackage {
  private unpacked = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly limits: InputLimits,
  ) {}

  /** Returns whether the part exists. */
  visit(path: string, visitor: XmlVisitor): boolean {
    try {
      const part = this.unpack(path);
      if (part !== undefined) this.parse(part, visitor);
      return part !== undefined;
    } catch (error) {
      throw error instanceof InputError
        ? error
        : notAWorkbook(`${path} is damaged (${(error as Error).message})`);
    }
  }

  /** A part is inflated into a buffer of its declared size, so one that lies about it cannot pass the limit. */
  private unpack(path: string): Uint8Array | undefined {
    const parts = unzipSync(this.bytes, {
      filter: ({ name, size, originalSize }) => {
        if (name.replaceAll('\\', '/').toLowerCase() !== path.toLowerCase()) return false;
        this.unpacked += Math.max(size, originalSize);
        if (this.unpacked > this.limits.unpackedBytes) throw tooLargeUnpacked(this.limits.unpackedBytes);
        return true;
      },
    });
    return Object.values(parts)[0];
  }

  private parse(part: Uint8Array, visitor: XmlVisitor): void {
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
    const decoder = new ChunkDecoder();
    for (let at = 0; at < part.length; at += BYTES_AT_A_TIME) {
      parser.write(decoder.write(part.subarray(at, at + BYTES_AT_A_TIME)));
    }
    parser.write(decoder.end()).close();
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
