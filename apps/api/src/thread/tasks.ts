import { type OutputFile, type ResultFormat, writeResult } from '@primalq/formats';
import type { CheckpointView } from '@primalq/problems';
import { CheckpointError, decodeCheckpoint, SolveRun } from '@primalq/solver';
import { parseRequest, type StoredRequest } from '@primalq/store';
import { prepareBatch, prepareFile, prepareJob, prepareLines } from '../submissions/prepare';

function exportResult(input: {
  format: ResultFormat;
  request: StoredRequest;
  resultJson: string;
  title?: string;
}): Promise<OutputFile> {
  return writeResult(
    input.format,
    parseRequest(input.request).problem,
    JSON.parse(input.resultJson),
    input.title,
  );
}

/** The latest sound checkpoint as JSON; null if there is none. The engine is restored to be read, and takes no step. */
async function viewCheckpoint(input: {
  request: StoredRequest;
  checkpoints: readonly Uint8Array[];
}): Promise<string | null> {
  for (const checkpoint of input.checkpoints) {
    try {
      const { engine, iteration } = decodeCheckpoint(checkpoint);
      const run =
        engine === 'primal'
          ? new SolveRun(parseRequest(input.request), { now: () => 0 }, { checkpoint })
          : undefined;
      const view: CheckpointView = { engine, iteration, tableau: run?.tableau() };
      run?.dispose();
      return JSON.stringify(view);
    } catch (error) {
      if (!(error instanceof CheckpointError)) throw error;
    }
  }
  return null;
}

/** Whatever may take long enough to hold up other requests. */
export const TASKS = { prepareJob, prepareBatch, prepareFile, prepareLines, exportResult, viewCheckpoint };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name>> {
  return (TASKS[name] as (input: TaskInput<Name>) => Promise<TaskOutput<Name>>)(input);
}
