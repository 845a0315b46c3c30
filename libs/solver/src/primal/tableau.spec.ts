import type { Int } from '@primalq/problems';
import { FREE, sideOf, UNLIMITED } from './cells';
import { Tableau } from './tableau';

function tableauOf(rows: Int[][]) {
  const tableau = new Tableau(
    rows.map((_, row) => (row === 0 ? FREE : UNLIMITED)),
    [...rows[0].keys()],
  );
  rows.forEach((entries, row) => {
    for (const [column, entry] of entries.entries()) tableau.set(row, column, entry);
  });
  return tableau;
}

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

describe('the overflow guard', () => {
  it('goes over to BigInts before a product would be rounded', () => {
    const factor = 94_906_267;
    const tableau = tableauOf([
      [0, -factor, 0],
      [0, 1, factor],
      [9, 1, 1],
    ]);
    tableau.cut(sideOf(1, false), 1);
    expect(tableau.at(0, 2)).toBe(BigInt(factor) ** 2n);
  });

  it('goes over to BigInts before a sum would be rounded', () => {
    const tableau = tableauOf([
      [0, -2, MAX_SAFE],
      [0, 1, 1],
      [9, 1, 1],
    ]);
    tableau.cut(sideOf(1, false), 1);
    expect(tableau.at(0, 2)).toBe(2n ** 53n + 1n);
  });

  it('counts the steps of the solution as a multiple too', () => {
    const tableau = tableauOf([
      [0, -3],
      [MAX_SAFE, 1],
      [MAX_SAFE, 1],
    ]);
    tableau.cut(sideOf(1, false), 1);
    expect(tableau.at(0, 0)).toBe(3n * BigInt(MAX_SAFE));
  });

  it('remembers the growth of earlier cuts', () => {
    const tableau = tableauOf([
      [0, -(2 ** 26 + 1), 0, 0],
      [0, 1, 2 ** 26, 0],
      [0, 0, 1, 3],
      [9, 1, 1, 1],
    ]);
    tableau.cut(sideOf(1, false), 1);
    expect(tableau.usesBigInts).toBe(false);
    tableau.cut(sideOf(2, false), 2);
    expect(tableau.at(0, 3)).toBe(-3n * 2n ** 26n * (2n ** 26n + 1n));
  });

  it('stays with doubles while the entries are small, however many cuts there were', () => {
    const tableau = tableauOf([
      [0, -(2 ** 50), 0],
      [0, 1, 1],
      [0, 1, 1],
    ]);
    for (let cuts = 0; cuts < 100; cuts++) tableau.cut(sideOf(2, false), 1);
    expect(tableau.usesBigInts).toBe(false);
  });

  it('tells apart two columns whose cross products are the same double', () => {
    const n = 2 ** 30;
    // (n + 1) / n is above (n + 2) / (n + 1) by one part in 2^60, and the next row says the opposite.
    const tableau = tableauOf([
      [0, -(n + 2), -(n + 1)],
      [5, -1, 1],
      [9, n + 1, n],
    ]);
    expect(tableau.pivotColumn()).toBe(2);
  });
});
