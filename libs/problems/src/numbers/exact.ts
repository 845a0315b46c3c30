/**
 * Exact rational arithmetic that costs almost nothing on ordinary integers.
 *
 * Every value has one form: a safe integer is a `number`, a larger integer is a `bigint`, and
 * anything else is a reduced `Fraction`. So `value === 0` and `typeof value === 'number'` are
 * sound tests, and a `number` here is never a rounded one.
 */
export type Int = number | bigint;

export interface Fraction {
  readonly numerator: bigint;
  /** At least 2. */
  readonly denominator: bigint;
}

export type Exact = Int | Fraction;

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_SAFE_BIG = BigInt(MAX_SAFE);

export function fromBigInt(value: bigint): Int {
  return value <= MAX_SAFE_BIG && value >= -MAX_SAFE_BIG ? Number(value) : value;
}

export function gcd(first: bigint, second: bigint): bigint {
  let a = first < 0n ? -first : first;
  let b = second < 0n ? -second : second;
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

export function ratio(numerator: bigint, denominator: bigint): Exact {
  if (denominator === 1n) return fromBigInt(numerator);
  if (denominator === 0n) throw new RangeError('division by zero');
  const divisor = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  return denominator === divisor
    ? fromBigInt(numerator / divisor)
    : { numerator: numerator / divisor, denominator: denominator / divisor };
}

export function isInteger(value: Exact): value is Int {
  return typeof value !== 'object';
}

export function numeratorOf(value: Exact): bigint {
  return typeof value === 'object' ? value.numerator : BigInt(value);
}

export function denominatorOf(value: Exact): bigint {
  return typeof value === 'object' ? value.denominator : 1n;
}

export function add(a: Int, b: Int): Int;
export function add(a: Exact, b: Exact): Exact;
export function add(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= MAX_SAFE && sum >= -MAX_SAFE) return sum;
  }
  const [below, otherBelow] = [denominatorOf(a), denominatorOf(b)];
  return ratio(numeratorOf(a) * otherBelow + numeratorOf(b) * below, below * otherBelow);
}

export function negate(value: Int): Int;
export function negate(value: Exact): Exact;
export function negate(value: Exact): Exact {
  if (typeof value === 'number') return 0 - value;
  if (typeof value === 'bigint') return -value;
  return { numerator: -value.numerator, denominator: value.denominator };
}

export function subtract(a: Int, b: Int): Int;
export function subtract(a: Exact, b: Exact): Exact;
export function subtract(a: Exact, b: Exact): Exact {
  return add(a, negate(b));
}

export function multiply(a: Int, b: Int): Int;
export function multiply(a: Exact, b: Exact): Exact;
export function multiply(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') {
    // Adding 0 turns −0 into 0.
    const product = a * b + 0;
    if (product <= MAX_SAFE && product >= -MAX_SAFE) return product;
  }
  return ratio(numeratorOf(a) * numeratorOf(b), denominatorOf(a) * denominatorOf(b));
}

export function divide(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && a % b === 0) return a / b + 0;
  return ratio(numeratorOf(a) * denominatorOf(b), denominatorOf(a) * numeratorOf(b));
}

/** Negative, zero or positive as `a` is below, equal to or above `b`. */
export function compare(a: Exact, b: Exact): number {
  if (typeof a !== 'object' && typeof b !== 'object') return a < b ? -1 : a > b ? 1 : 0;
  return compare(numeratorOf(a) * denominatorOf(b), numeratorOf(b) * denominatorOf(a));
}

export function min<Value extends Exact>(a: Value, b: Value): Value {
  return compare(a, b) <= 0 ? a : b;
}

export function max<Value extends Exact>(a: Value, b: Value): Value {
  return compare(a, b) >= 0 ? a : b;
}

export function abs(value: Exact): Exact {
  return compare(value, 0) < 0 ? negate(value) : value;
}

export function floor(value: Exact): Int {
  if (typeof value !== 'object') return value;
  const truncated = value.numerator / value.denominator;
  return fromBigInt(value.numerator < 0n ? truncated - 1n : truncated);
}

export function ceil(value: Exact): Int {
  return negate(floor(negate(value)));
}
