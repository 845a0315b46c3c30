import { trendOf } from './memory-trend';

const megabytes = (at: (sample: number) => number) =>
  Array.from({ length: 200 }, (_, sample) => at(sample) * 2 ** 20);

it('takes a warm-up and the teeth of garbage collection for flat', () => {
  expect(trendOf(megabytes((sample) => Math.min(100, 3 * sample) + (sample % 10) * 4)).isFlat).toBe(true);
});

it('sees a slow leak under those teeth', () => {
  expect(trendOf(megabytes((sample) => 100 + sample / 10 + (sample % 10) * 4)).isFlat).toBe(false);
});
