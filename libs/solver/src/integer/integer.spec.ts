import { exact, InputError, toExact } from '@primalq/problems';
import fc from 'fast-check';
import { modelOf } from '../testing/random-models';
import { ceilDivide, costAt, floorDivide, gcd, originalObjective, toIntegerForm } from '.';

describe('integer arithmetic', () => {
  const anyInt = fc.oneof(
    fc.integer({ min: -20, max: 20 }),
    fc.maxSafeInteger(),
    fc.bigInt().map(exact.fromBigInt),
  );

  it('divides exactly at any size and sign', () => {
    const agrees = fc.property(
      anyInt,
      anyInt.filter((divisor) => divisor !== 0),
      (dividend, divisor) => {
        expect(floorDivide(dividend, divisor)).toBe(exact.floor(exact.divide(dividend, divisor)));
        expect(ceilDivide(dividend, divisor)).toBe(exact.ceil(exact.divide(dividend, divisor)));
      },
    );
    fc.assert(agrees, { seed: 1, numRuns: 2000 });
  });

  it('finds the greatest common divisor', () => {
    expect([gcd(-12, 18), gcd(0, -7), gcd(0, 0), gcd(2n ** 70n, 24)]).toEqual([6, 7, 0, 8]);
  });
});

describe('the integer form', () => {
  it('scales rows, rounds limits inwards, and gives the objective back exactly', () => {
    const form = toIntegerForm(
      modelOf({
        kind: 'linear',
        sense: 'max',
        variables: [
          { id: 'x', min: -1.5, max: 2.5 },
          { id: 'y', min: null },
        ],
        objective: { x: 0.4, y: -1 },
        offset: 0.1,
        constraints: [{ terms: { x: 0.1, y: 0.25 }, min: -0.33, max: 0.99 }],
      }),
    );
    expect(form.model).toMatchObject({
      columns: [
        { lower: -1, upper: 2, cost: -2 },
        { lower: null, upper: null, cost: 5 },
      ],
      rows: [{ coefficients: [2, 5], lower: -6, upper: 19 }],
    });
    expect(originalObjective(form, costAt(form.model, [2, -1]))).toEqual(toExact(1.9));
  });

  it('refuses a continuous variable by name', () => {
    const convert = () =>
      toIntegerForm(modelOf({ kind: 'linear', variables: [{ id: 'flow', type: 'continuous' }] }));
    expect(convert).toThrow(InputError);
    expect(convert).toThrow('"flow" is continuous');
  });
});
