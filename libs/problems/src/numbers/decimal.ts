import { abs, type Exact, numeratorOf, ratio } from './exact';

/** A number as users write and read it: a JSON number, or a decimal string. */
export type Numeric = number | string;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** The size of a decimal literal, known without evaluating it; null if `text` is not one. */
export function measureDecimal(text: string): { digits: number; exponent: number } | null {
  const match = DECIMAL.exec(text);
  if (match === null) return null;
  return { digits: match[2].length + (match[3]?.length ?? 0), exponent: Math.abs(Number(match[4] ?? 0)) };
}

/** The decimal that was typed: 0.1 is one tenth, not the double nearest to it. */
export function toExact(value: Numeric): Exact {
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value + 0;
  const match = DECIMAL.exec(String(value));
  if (match === null) throw new RangeError(`${JSON.stringify(String(value))} is not a decimal number`);
  const [, sign, whole, decimals = '', exponent = '0'] = match;
  const digits = BigInt(sign + whole + decimals);
  const power = Number(exponent) - decimals.length;
  return power >= 0 ? ratio(digits * 10n ** BigInt(power), 1n) : ratio(digits, 10n ** BigInt(-power));
}

/** The nearest double. */
export function toDouble(value: Exact): number {
  if (typeof value !== 'object') return Number(value);
  const [above, below] = [Number(value.numerator), Number(value.denominator)];
  if (Number.isSafeInteger(above) && Number.isSafeInteger(below)) return above / below;
  const places = 40 + String(value.denominator).length;
  return Number(`${(value.numerator * 10n ** BigInt(places)) / value.denominator}e-${places}`);
}

/** All the digits of a value whose decimal expansion ends; otherwise those of the nearest double. */
export function toDecimalText(value: Exact): string {
  if (typeof value !== 'object') return String(value);
  // 2^a · 5^b divides 10^max(a, b), and neither exponent passes the denominator's length in bits.
  const places = value.denominator.toString(2).length;
  const power = 10n ** BigInt(places);
  if (power % value.denominator !== 0n) return String(toDouble(value));
  const digits = String((numeratorOf(abs(value)) * power) / value.denominator).padStart(places + 1, '0');
  const decimals = digits.slice(-places).replace(/0+$/, '');
  return `${value.numerator < 0n ? '-' : ''}${digits.slice(0, -places)}.${decimals}`;
}

/** A figure for an answer: a JSON number, or a string where its size is beyond 2^53. */
export function toNumeric(value: Exact): Numeric {
  if (typeof value === 'number') return value;
  const double = toDouble(value);
  return Math.abs(double) > Number.MAX_SAFE_INTEGER ? toDecimalText(value) : double;
}
