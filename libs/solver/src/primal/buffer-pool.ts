/** Allocating a small model's tableau afresh costs as much as a sixth of its iterations, so a few are kept. */
const MOST_SPARES = 4;
const POOLED_LENGTH = 2 ** 19;

const spares: ArrayBufferLike[] = [];

export function takeZeros(length: number): Float64Array {
  if (length > POOLED_LENGTH) return new Float64Array(length);
  const at = spares.findLastIndex(({ byteLength }) => byteLength >= length * Float64Array.BYTES_PER_ELEMENT);
  return at === -1 ? new Float64Array(length) : new Float64Array(spares.splice(at, 1)[0], 0, length).fill(0);
}

/** Nothing may use the array afterwards. */
export function giveBack(values: Float64Array): void {
  if (values.length > POOLED_LENGTH) return;
  if (spares.push(values.buffer) > MOST_SPARES) spares.shift();
}
