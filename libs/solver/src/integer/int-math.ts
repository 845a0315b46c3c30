import { exact, type Int } from '@primalq/problems';

/**
 * `⌊dividend / divisor⌋`. A quotient of safe integers that is not whole lies at least `1 / divisor`
 * from a whole number, which is more than the rounding of a double can bridge.
 */
export function floorDivide(dividend: Int, divisor: Int): Int {
  if (typeof dividend === 'number' && typeof divisor === 'number') return Math.floor(dividend / divisor) + 0;
  return exact.fromBigInt(floorDivideBig(BigInt(dividend), BigInt(divisor)));
}

export function floorDivideBig(dividend: bigint, divisor: bigint): bigint {
  const truncated = dividend / divisor;
  return dividend < 0n !== divisor < 0n && truncated * divisor !== dividend ? truncated - 1n : truncated;
}

export function ceilDivide(dividend: Int, divisor: Int): Int {
  return exact.negate(floorDivide(exact.negate(dividend), divisor));
}

export function magnitude(value: Int): Int {
  return value < 0 ? exact.negate(value) : value;
}

/** Never negative; 0 only if both are. */
export function gcd(first: Int, second: Int): Int {
  if (typeof first !== 'number' || typeof second !== 'number') {
    return exact.fromBigInt(exact.gcd(BigInt(first), BigInt(second)));
  }
  let larger = Math.abs(first);
  let smaller = Math.abs(second);
  while (smaller !== 0) {
    const remainder = larger % smaller;
    larger = smaller;
    smaller = remainder;
  }
  return larger;
}

export function gcdOfAll(values: readonly Int[]): Int {
  let divisor: Int = 0;
  for (let at = 0; at < values.length && divisor !== 1; at++) divisor = gcd(divisor, values[at]);
  return divisor;
}
