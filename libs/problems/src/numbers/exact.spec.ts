import fc from 'fast-check';
import { measureDecimal, toDecimalText, toDouble, toExact, toNumeric } from './decimal';
import * as exact from './exact';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const near = (centre) => fc.bigInt(centre - 3n, centre + 3n);
const integer = fc.oneof(
  near(0n),
  near(SAFE),
  near(-SAFE),
  near(94_906_266n),
  fc.bigInt(-(10n ** 25n), 10n ** 25n),
);
/** A numerator and a positive denominator, not reduced. */
const pair = fc.tuple(integer, fc.oneof(fc.constant(1n), fc.bigInt(1n, 1000n)));
const check = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 500 });

/** The value is `above / below`, and has the one form that it may have. */
function expectValue(value, above, below) {
  expect(exact.numeratorOf(value) * below).toBe(above * exact.denominatorOf(value));
  if (above % below !== 0n) {
    expect([value.denominator > 1n, exact.gcd(value.numerator, value.denominator)]).toEqual([true, 1n]);
    return;
  }
  const whole = above / below;
  expect(value).toBe(whole <= SAFE && whole >= -SAFE ? Number(whole) : whole);
}

it('adds, subtracts, multiplies and divides as BigInt does', () => {
  check(pair, pair, ([a, b], [c, d]) => {
    const [x, y] = [exact.ratio(a, b), exact.ratio(c, d)];
    expectValue(exact.add(x, y), a * d + c * b, b * d);
    expectValue(exact.subtract(x, y), a * d - c * b, b * d);
    expectValue(exact.multiply(x, y), a * c, b * d);
    if (c !== 0n) expectValue(exact.divide(x, y), a * d, b * c);
    expect(exact.compare(x, y)).toBe(Math.sign(Number(a * d - c * b)));
  });
});

it('rounds down and up, also below zero', () => {
  check(pair, ([a, b]) => {
    const [floor, ceil] = [exact.floor, exact.ceil].map((round) => BigInt(round(exact.ratio(a, b))));
    expect([floor * b <= a, a < (floor + 1n) * b, ceil * b >= a, a > (ceil - 1n) * b]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });
});

it('refuses to divide by zero', () => {
  expect(() => exact.divide(1, 0)).toThrow(RangeError);
});

it('reads a decimal as it was typed, and writes it back', () => {
  check(integer, fc.integer({ min: -30, max: 30 }), (digits, power) => {
    const literal = `${digits}e${power}`;
    const value = toExact(literal);
    expectValue(value, digits * 10n ** BigInt(Math.max(0, power)), 10n ** BigInt(Math.max(0, -power)));
    expect(toExact(toDecimalText(value))).toEqual(value);
    expect(toDouble(value)).toBe(Number(literal));
  });
  expect(exact.add(toExact(0.1), toExact(0.2))).toEqual(toExact(0.3));
});

it('answers with a string only beyond 2^53', () => {
  expect([SAFE, SAFE + 2n, -SAFE - 2n].map((value) => toNumeric(exact.fromBigInt(value)))).toEqual([
    9007199254740991,
    '9007199254740993',
    '-9007199254740993',
  ]);
  expect(toNumeric(exact.ratio(1n, 4n))).toBe(0.25);
});

it.each(['', '.', '-', '1e', '0x10', '1,5', ' 1', 'Infinity'])('takes %j for no number', (text) => {
  expect(measureDecimal(text)).toBeNull();
  expect(() => toExact(text)).toThrow(RangeError);
});
