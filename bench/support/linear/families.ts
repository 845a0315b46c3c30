import { readProblems } from '@primalq/formats';
import type { Problem } from '@primalq/problems';
import { knapsackProblem } from '../../../libs/solver/src/testing/random-models';
import { generalProblem } from '../../../test/support/general-integer';
import { publishedValues, readInstance } from '../../../test/support/instances';
import { generalisedAssignment } from '../../../test/support/model-families';
import { assignmentProblems, knapsackProblems, setCoverProblems } from '../../../test/support/or-library';
import { highsRungProblem } from '../../../test/support/rung-problems';

export type Part = 'small' | 'milp';

export interface Instance {
  readonly family: string;
  readonly problem: Problem;
  /** The published value, where there is one. */
  readonly optimum?: number;
}

const SEEDS = Array.from({ length: 12 }, (_, position) => position + 1);

/** Solved before anything is timed, so that every solver's code is compiled. None is among the instances. */
export function* warmUpProblems(): Generator<Problem> {
  for (let seed = 101; ; seed++) {
    yield highsRungProblem(seed, 8);
    yield knapsackProblem(seed, 25, 4);
    yield generalProblem(seed, 15, 8);
    yield generalisedAssignment(seed, 4, 16);
  }
}

export async function instancesOf(part: Part): Promise<Instance[]> {
  if (part === 'small') {
    return [
      ...[20, 30, 40].flatMap((columns) =>
        SEEDS.map((seed) => ({
          family: `knapsack ${columns}×5`,
          problem: knapsackProblem(seed, columns, 5),
        })),
      ),
      ...SEEDS.map((seed) => ({ family: 'general 20×10', problem: generalProblem(seed, 20, 10) })),
      ...[...assignmentProblems(), ...knapsackProblems()].map((known) => ({
        ...known,
        family: stemOf(known.name),
      })),
    ];
  }
  const instances: Instance[] = [];
  for (const { file, upper } of publishedValues('milp/').filter(
    ({ file }) => !file.startsWith('milp/format'),
  )) {
    const { problems } = await readProblems({ bytes: readInstance(file), name: file });
    instances.push({ family: stemOf(file), problem: problems[0].problem, optimum: Number(upper) });
  }
  return [...instances, ...setCoverProblems().map((known) => ({ ...known, family: stemOf(known.name) }))];
}

function stemOf(name: string): string {
  return name.slice(name.indexOf('/') + 1, name.indexOf('.'));
}
