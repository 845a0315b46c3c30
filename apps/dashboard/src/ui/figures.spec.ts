import { formatAge, formatDuration, formatGap, formatNumber } from './figures';

it.each([
  [null, '–'],
  [-0, '0'],
  [0.1 + 0.2, '0.3'],
  [-1234.5, '-1,234.5'],
  [Number.MAX_SAFE_INTEGER, '9,007,199,254,740,991'],
  ['-123456789012345678901.25', '-123,456,789,012,345,678,901.25'],
])('writes the number %p as %p', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

it.each([
  [0.42, '0.4 ms'],
  [999.7, '1.0 s'],
  [59_600, '1 min 0 s'],
  [3_599_600, '1 h 0 min'],
  [90_000_000, '1 d 1 h'],
])('writes %p ms as %p', (ms, text) => {
  expect(formatDuration(ms)).toBe(text);
});

it('never shows an open gap as closed', () => {
  expect([0, 1e-9, 0.01234].map(formatGap)).toEqual(['0%', '<0.01%', '1.23%']);
});

it('gives an age in its largest unit', () => {
  expect([-500, 200_000].map(formatAge)).toEqual(['just now', '3 min ago']);
});
