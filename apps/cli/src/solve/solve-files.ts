import { writeResult } from '@primalq/formats';
import {
  type InputLimits,
  makeRequest,
  type Result,
  type SolveOptions,
  type SolveRequest,
} from '@primalq/problems';
import { describeResult } from '../answers/describe-result';
import { TraceWriter } from '../answers/trace';
import type { OptionFlags, OutFlags, ReadFlags } from '../commands/shared-flags';
import { EXIT_FAILURE, inFile, raiseExitCode, reportFailure, usageError } from '../failure';
import { labelOf, listInputs } from '../files/input-paths';
import { inputLimits, optionsFrom, readProblemFile } from '../files/read-input';
import { asJson, type Outcome, openResultFiles } from '../files/result-files';
import { type RunControls, runRequest } from '../library/run-request';
import type { SolveProgress } from '../library/watch-run';
import { counted, describeProgress, duration } from '../terminal/figures';
import { onInterruption } from '../terminal/interruption';
import { hideStatus, print, printJson, say, showStatus } from '../terminal/output';
import { printable } from '../terminal/text';
import { CheckpointFile } from './checkpoint-file';
import { refuseUnsuitedFormat } from './suited-format';

interface SolveFlags extends OptionFlags, ReadFlags, OutFlags {
  readonly json?: boolean;
  readonly trace?: boolean;
  readonly checkpoint?: string;
}

interface NamedRequest {
  readonly name: string;
  readonly request: SolveRequest;
}

/** A solve that ends sooner shows no progress, which would only flicker. */
const QUIET_MS = 200;

export async function solveFiles(paths: readonly string[], flags: SolveFlags): Promise<void> {
  const limits = inputLimits();
  const inputs = listInputs(paths);
  const requests = await readRequests(inputs, flags, await optionsFrom(flags, limits), limits);
  if (requests.length === 0) return;
  if (flags.checkpoint !== undefined && requests.length > 1) {
    throw usageError(`--checkpoint holds one solve, and there are ${requests.length} problems`);
  }

  const { out, outFormat } = flags;
  if (out === undefined && outFormat !== undefined) throw usageError('--out-format needs --out');
  const checkpointFile = flags.checkpoint === undefined ? undefined : new CheckpointFile(flags.checkpoint);
  const files =
    out === undefined
      ? undefined
      : openResultFiles(
          { out, outFormat },
          requests.length,
          inputs.map(({ path }) => path),
        );
  for (const { name, request } of requests) refuseUnsuitedFormat(name, request.problem, files?.format);

  const signal = onInterruption();
  for (const [index, { name, request }] of requests.entries()) {
    if (signal.aborted) {
      say(`Stopped with ${counted(requests.length - index, 'problem')} not begun.`);
      raiseExitCode(EXIT_FAILURE);
      break;
    }
    try {
      const result = await solveOne({ name, request }, flags, signal, checkpointFile);
      const outcome: Outcome = {
        name,
        result,
        render: async (format) => (await writeResult(format, request.problem, result, name)).content,
      };
      const shown = files === undefined ? request.problem : undefined;
      if (flags.json) printJson(asJson(outcome));
      else print([...(index > 0 && shown ? [''] : []), ...describeResult(name, result, shown)]);
      checkpointFile?.conclude(result);
      await files?.add(outcome);
    } catch (error) {
      reportFailure(requests.length > 1 ? inFile(name, error) : error);
    }
  }
  files?.close();
}

/** A bad file is reported and passed over, so that it does not hold up the others. */
async function readRequests(
  inputs: ReturnType<typeof listInputs>,
  flags: ReadFlags,
  shared: SolveOptions,
  limits: InputLimits,
): Promise<NamedRequest[]> {
  const requests: NamedRequest[] = [];
  for (const input of inputs) {
    const problems = await readProblemFile(input, flags, limits).catch(reportFailure);
    for (const { name, problem, options } of problems ?? []) {
      try {
        requests.push({ name, request: makeRequest(problem, { ...shared, ...options }, limits) });
      } catch (error) {
        reportFailure(inFile(name === input.name ? labelOf(input.path) : name, error));
      }
    }
  }
  return requests;
}

async function solveOne(
  { name, request }: NamedRequest,
  flags: SolveFlags,
  signal: AbortSignal,
  checkpointFile: CheckpointFile | undefined,
): Promise<Result> {
  // Standard output must stay JSON under --json.
  const trace = flags.trace ? new TraceWriter(flags.json ? 'stderr' : 'stdout') : undefined;
  const onProgress = (progress: SolveProgress): void => {
    if (progress.solveMs < QUIET_MS) return;
    showStatus(
      `${printable(name)}  ${duration(progress.solveMs)}  ${progress.engine}: ${describeProgress(progress)}`,
    );
  };
  const controls: RunControls = {
    signal,
    onProgress,
    onTableau: trace && ((tableau) => trace.show(tableau)),
  };
  try {
    const result = await (checkpointFile?.run(request, controls) ?? runRequest(request, controls));
    trace?.conclude(result);
    return result;
  } finally {
    hideStatus();
  }
}
