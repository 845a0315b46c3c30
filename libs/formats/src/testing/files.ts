import { readFileSync } from 'node:fs';
import { InputError } from '@primalq/problems';
import { Random, solveRequest } from '@primalq/solver';
import { readProblems } from '../index';

export const example = (name) => readFileSync(`examples/${name}`);

export async function read(content, name?, limits?) {
  const contents = await readProblems({ bytes: Buffer.from(content), name }, limits);
  // As it is stored and sent, without the prototypes that the readers leave off.
  return { ...contents, problem: JSON.parse(JSON.stringify(contents.problems[0].problem)) };
}

/** Reads CSV lines, which may be indented. */
export const readSheet = (text) => read(text.trim().replace(/^ +/gm, ''), 'sheet.csv');

/** The message of the `InputError` that a reading ends in. */
export async function refusal(reading) {
  const error = await reading.then(
    () => null,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

export const solve = (problem, options = {}) => solveRequest({ problem, options }, { now: () => 0 });

const SCRAPS = [
  ...'\n\n ,;:"\'-+*$<>=[]\\/.01e9x?|',
  '1e400',
  '1e999999',
  '-1',
  '__proto__',
  'inf',
  '\0',
  'é',
  '99999999999999999999',
];

/** Copies of a text, each with a few seeded edits to its characters, words or lines. */
export function* mutationsOf(text, count) {
  const random = new Random(text.length);
  for (let made = 0; made < count; made++) {
    let mutated = text;
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      const pieces = mutated.split([/(?:)/, /\b/, /(?<=\n)/, /(?<=[ ,])/][random.below(4)]);
      const [at, other] = [random.below(pieces.length), random.below(pieces.length)];
      const scrap = SCRAPS[random.below(SCRAPS.length)];
      pieces[at] = ['', scrap, pieces[at] + scrap, pieces[other], pieces[at] + pieces[other]][
        random.below(5)
      ];
      mutated = pieces.join('');
    }
    yield mutated;
  }
}
