export interface Trend {
  /** Medians, in bytes, of the second and the last quarter of the samples. The first is the warm-up. */
  readonly early: number;
  readonly late: number;
  readonly isFlat: boolean;
}

/** A heap rises and falls between collections by about this much. */
const NOISE_SHARE = 0.05;
const NOISE_BYTES = 2 * 2 ** 20;

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function trendOf(samples: readonly number[]): Trend {
  const quarter = samples.length >> 2;
  const [early, late] = [median(samples.slice(quarter, 2 * quarter)), median(samples.slice(-quarter))];
  return { early, late, isFlat: late - early <= Math.max(NOISE_BYTES, NOISE_SHARE * early) };
}
