import { decodeText } from '@primalq/formats';
import {
  InputError,
  type InputLimits,
  makeRequest,
  parseJson,
  quote,
  type Verification,
  verifyResult,
} from '@primalq/problems';
import type { ReadFlags } from '../commands/shared-flags';
import { EXIT_FAILURE, inFile, raiseExitCode } from '../failure';
import { labelOf, listInputs } from '../files/input-paths';
import {
  hasField,
  inputLimits,
  type NamedProblem,
  optionsFrom,
  readFile,
  readProblemFile,
  resultIn,
} from '../files/read-input';
import { paint, print, printJson } from '../terminal/output';
import { printable } from '../terminal/text';

interface VerifyFlags extends ReadFlags {
  readonly start?: string;
  readonly json?: boolean;
}

export async function verify(problemPath: string, resultPath: string, flags: VerifyFlags): Promise<void> {
  const limits = inputLimits();
  const shared = await optionsFrom(flags, limits);
  const problems: NamedProblem[] = [];
  for (const input of listInputs([problemPath])) {
    for (const found of await readProblemFile(input, flags, limits)) problems.push(found);
  }
  const claims = await readFile(resultPath, (bytes) => readClaims(decodeText(bytes, { limits }), limits));

  try {
    for (const [{ name, problem, options }, claim] of pairUp(problems, claims)) {
      const request = makeRequest(problem, { start: options?.start ?? shared.start }, limits);
      const verdict = verifyResult(request.problem, resultIn(claim) ?? {});
      if (verdict.violations.length > 0) raiseExitCode(EXIT_FAILURE);
      if (flags.json) printJson({ name, valid: verdict.violations.length === 0, ...verdict });
      else print(describeVerdict(name, verdict));
    }
  } catch (error) {
    throw inFile(labelOf(resultPath), error);
  }
}

/** One JSON document, or one a line. */
function readClaims(text: string, limits: InputLimits): unknown[] {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const isLines = lines.length > 1 && lines.every((line) => /^\{.*\}\s*$/s.test(line));
  return (isLines ? lines : [text]).map((document) => parseJson(document, limits));
}

/** By position where the counts agree and no name says otherwise; else by name. */
function pairUp(problems: readonly NamedProblem[], claims: readonly unknown[]): [NamedProblem, unknown][] {
  const byName = new Map(problems.map((problem) => [problem.name, problem]));
  const nameOf = (claim: unknown): string | null =>
    hasField(claim, 'name') && typeof claim.name === 'string' ? claim.name : null;
  const pairs = claims.flatMap((claim, index): [NamedProblem, unknown][] => {
    const name = nameOf(claim);
    const placed = problems.length === claims.length ? problems[index] : undefined;
    const problem =
      placed?.name === name ? placed : ((name === null ? undefined : byName.get(name)) ?? placed);
    return problem === undefined ? [] : [[problem, claim]];
  });
  if (pairs.length === 0)
    throw InputError.at('', `no result has the name of a problem, such as ${quote(problems[0].name)}`);
  return pairs;
}

function describeVerdict(name: string, { violations, objective }: Verification): string[] {
  const label = printable(name);
  if (violations.length > 0) {
    return [
      `${label}: ${paint('red', 'invalid')}`,
      ...violations.map((violation) => `  ${printable(violation)}`),
    ];
  }
  if (objective === null) return [`${label}: the result has no solution, so there is nothing to check`];
  return [
    `${label}: ${paint('green', 'valid')}; the solution keeps every rule, and its objective is ${objective}`,
  ];
}
