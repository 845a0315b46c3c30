import type { Snapshot } from '../engine';

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
  BigInt64Array,
  BigUint64Array,
};

type ArrayTypeName = keyof typeof ARRAY_TYPES;

/** Stands in the JSON for a value that JSON lacks. */
type Tagged =
  | { $: 'bigint'; hex: string; negative: boolean }
  | { $: 'number'; text: string }
  | { $: ArrayTypeName; at: number; bytes: number };

/** The JSON's length (4 bytes), the JSON, then the raw bytes of every typed array that it refers to. */
export function encodeSnapshot(snapshot: Snapshot): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;
  const json = JSON.stringify(snapshot, (_key, value: unknown): unknown => {
    if (typeof value === 'number') {
      return Number.isFinite(value) ? value : ({ $: 'number', text: String(value) } satisfies Tagged);
    }
    if (typeof value === 'bigint') {
      // Hexadecimal converts in linear time, and decimal does not.
      return {
        $: 'bigint',
        hex: (value < 0n ? -value : value).toString(16),
        negative: value < 0n,
      } satisfies Tagged;
    }
    if (!ArrayBuffer.isView(value)) return value;
    const type = (value as Uint8Array)[Symbol.toStringTag];
    const tagged: Tagged = { $: type, at: arrayBytes, bytes: value.byteLength };
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    arrayBytes += value.byteLength;
    return tagged;
  });
  const text = Buffer.from(json);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(text.length);
  return [length, text, ...arrays];
}

export function decodeSnapshot(bytes: Buffer): Snapshot {
  const arraysStart = 4 + bytes.readUInt32LE(0);
  return JSON.parse(bytes.toString('utf8', 4, arraysStart), (_key, value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || !('$' in value)) return value;
    const tagged = value as Tagged;
    if (tagged.$ === 'number') return Number(tagged.text);
    if (tagged.$ === 'bigint') return BigInt(`0x${tagged.hex}`) * (tagged.negative ? -1n : 1n);
    // A copy is aligned, and the engine may write to it.
    const copy = new Uint8Array(
      bytes.subarray(arraysStart + tagged.at, arraysStart + tagged.at + tagged.bytes),
    );
    return new ARRAY_TYPES[tagged.$](copy.buffer);
  });
}
