import fc from 'fast-check';
import { decodeSnapshot, encodeSnapshot } from './snapshot-codec';

const roundTrip = (snapshot: unknown) => decodeSnapshot(Buffer.concat(encodeSnapshot(snapshot)));

describe('the snapshot codec', () => {
  it('returns any nesting of plain values, BigInts, infinities and typed arrays', () => {
    const leaf = fc.oneof(
      fc.double().map((value) => value + 0),
      fc.bigInt(),
      fc.string({ unit: 'binary' }),
      fc.constantFrom(true, false, null, Infinity, -Infinity),
      fc.float64Array(),
      fc.float32Array(),
      fc.int32Array(),
      fc.uint32Array(),
      fc.int16Array(),
      fc.uint16Array(),
      fc.int8Array(),
      fc.uint8Array(),
      fc.bigInt64Array(),
    );
    const nested = fc.record(
      { one: leaf, list: fc.array(fc.record({ inner: leaf })) },
      { noNullPrototype: true },
    );
    fc.assert(
      fc.property(nested, (snapshot) => expect(roundTrip(snapshot)).toEqual(snapshot)),
      { seed: 1 },
    );
  });

  it('keeps only the viewed part of a buffer', () => {
    const view = Float64Array.of(1, 2, 3, 4).subarray(1, 3);
    expect(roundTrip({ view })).toEqual({ view: Float64Array.of(2, 3) });
  });

  it('gives arrays that an engine may write to without changing the stored bytes', () => {
    const bytes = Buffer.concat(encodeSnapshot([Uint8Array.of(1), Int32Array.of(5)]));
    (decodeSnapshot(bytes) as Int32Array[])[1][0] = 6;
    expect(decodeSnapshot(bytes)).toEqual([Uint8Array.of(1), Int32Array.of(5)]);
  });
});
