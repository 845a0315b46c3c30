import { InputError } from '@primalq/problems';
import { say } from './terminal/output';
import { printable } from './terminal/text';

export const EXIT_FAILURE = 1;
export const EXIT_BAD_INPUT = 2;

/** The command cannot be carried out as it was typed. */
export function usageError(message: string): InputError {
  return InputError.at('', message);
}

/** The same faults, each with the name of the file that it is in. */
export function inFile(name: string, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(
    error.faults.map(({ path, message }) => ({ path: path ? `${name}: ${path}` : name, message })),
  );
}

/** Says what went wrong and sets the exit code; bad input outranks a failure. */
export function reportFailure(error: unknown): void {
  const isBadInput = error instanceof InputError;
  const lines = isBadInput
    ? error.faults.map(({ path, message }) => printable(path ? `${path}: ${message}` : message))
    : [describe(error)];
  for (const line of lines) say(`error: ${line}`, 'red');
  raiseExitCode(isBadInput ? EXIT_BAD_INPUT : EXIT_FAILURE);
}

export function raiseExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code);
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const isOurMistake = error instanceof TypeError || error instanceof RangeError;
  return (isOurMistake && error.stack) || error.message;
}
