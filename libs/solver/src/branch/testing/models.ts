import type { Int } from '@primalq/problems';
import type { IntegerModel } from '../../integer';
import { Random } from '../../random';

/** Columns of two to `widest` values under dense rows of mixed signs, which a planted point meets. */
export function plantedModel(
  seed: number,
  columnCount: number,
  rowCount: number,
  widest: number,
): IntegerModel {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const columns = Array.from({ length: columnCount }, (_, at) => {
    const lower = random.between(-1, 1);
    return {
      name: `x${at}`,
      lower,
      upper: lower + random.between(1, widest - 1),
      cost: random.between(-40, 10),
    };
  });
  const planted = columns.map(({ lower, upper }) => random.between(lower, upper));
  const rows = Array.from({ length: rowCount }, (_, at) => {
    const used = [...columns.keys()].filter(() => random.next() < 0.7);
    const coefficients = used.map(() => random.between(-8, 30) || 1);
    const activity = used.reduce((sum, column, term) => sum + coefficients[term] * planted[column], 0);
    const lower = random.next() < 0.3 ? activity - random.below(12) : null;
    return { name: `r${at}`, columns: used, coefficients, lower, upper: activity + random.below(12) };
  });
  return { columns, rows };
}

export function pointsOf({ columns }: IntegerModel): Int[][] {
  return columns.reduce<Int[][]>(
    (points, { lower, upper }) =>
      points.flatMap((point) =>
        Array.from({ length: Number(upper) - Number(lower) + 1 }, (_, step) => [
          ...point,
          Number(lower) + step,
        ]),
      ),
    [[]],
  );
}

export function boxOf({ columns }: IntegerModel): { lower: Float64Array; upper: Float64Array } {
  return {
    lower: Float64Array.from(columns, ({ lower }) => Number(lower ?? -Infinity)),
    upper: Float64Array.from(columns, ({ upper }) => Number(upper ?? Infinity)),
  };
}

export function nothingFixed({ columns }: IntegerModel): Float64Array {
  return new Float64Array(columns.length).fill(Number.NaN);
}
