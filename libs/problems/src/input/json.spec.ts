import fc from 'fast-check';
import { toExact } from '../numbers/decimal';
import { parseJson } from './json';
import { DEFAULT_LIMITS } from './limits';

it('agrees with JSON.parse wherever that loses nothing', () => {
  const agrees = (text) => expect(parseJson(text)).toEqual(JSON.parse(text));
  fc.assert(fc.property(fc.json({ maxDepth: 4 }), agrees), { seed: 1, numRuns: 500 });
});

it('never rounds a number', () => {
  const literal = fc.stringMatching(/^-?(0|[1-9]\d{0,22})(\.\d{1,22})?([eE][+-]?[0-3]?\d{1,2})?$/);
  const isKept = (text) => expect(toExact(parseJson(`{"a": [true, ${text}]}`).a[1])).toEqual(toExact(text));
  fc.assert(fc.property(literal, isKept), { seed: 1, numRuns: 1000 });
  expect(parseJson('[9007199254740993, 1e400, 1e-400, 1.50, "12345678901234567890:"]')).toEqual([
    '9007199254740993',
    '1e400',
    '1e-400',
    1.5,
    '12345678901234567890:',
  ]);
});

it('keeps __proto__ as a key', () => {
  expect(Object.entries(parseJson('{"__proto__": 1}'))).toEqual([['__proto__', 1]]);
});

it.each([
  ['{"a": [{"b": 1, "\\u0062": 2}]}', 'a[0].b: "b" is given twice'],
  ['{\n  "a": 1,\n}', 'line 3, column 1: not valid JSON: property name expected at "}"'],
  ['[1 2]', 'line 1, column 4: not valid JSON: comma expected at "2"'],
  ['{"a": NaN}', 'line 1, column 7: not valid JSON'],
  ['[1,', 'at the end'],
  ['['.repeat(100_000), `nested deeper than the limit of ${DEFAULT_LIMITS.nesting}`],
])('gives the place and the cause of a fault: %#', (text, message) => {
  expect(() => parseJson(text)).toThrow(message);
});
