import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, type Result, type SolveRequest } from '@primalq/problems';
import { EXIT_FAILURE, raiseExitCode } from '../failure';
import { withFileErrors } from '../files/file-errors';
import { prepareFolder, writeAtomically } from '../files/write-file';
import { type RunControls, runRequest } from '../library/run-request';
import { say } from '../terminal/output';

/** The file of `--checkpoint`. One that cannot be continued is refused and left as it is, since it may be anything. */
export class CheckpointFile {
  private readonly saved: Uint8Array | undefined;
  private isCurrent = true;

  constructor(private readonly path: string) {
    prepareFolder(dirname(path));
    const bytes = existsSync(path) ? withFileErrors(path, () => readFileSync(path)) : undefined;
    // mktemp leaves an empty file.
    this.saved = bytes?.length ? bytes : undefined;
  }

  async run(request: SolveRequest, controls: RunControls): Promise<Result> {
    try {
      return await runRequest(request, {
        ...controls,
        checkpoint: this.saved,
        onCheckpoint: (bytes) => this.save(bytes),
      });
    } catch (error) {
      if (!(error instanceof InputError) || error.faults[0].path !== 'checkpoint') throw error;
      throw InputError.at(
        this.path,
        `${error.faults[0].message}; name another file, or delete it to start afresh`,
      );
    }
  }

  conclude({ stopReason }: Result): void {
    if (stopReason === 'proved') {
      if (statSync(this.path, { throwIfNoEntry: false })?.isFile()) rmSync(this.path);
    } else if (this.isCurrent) {
      const limit = {
        timeLimit: 'a larger --time-limit',
        iterationLimit: 'a larger --iteration-limit',
        gap: 'a smaller --gap',
      };
      const change = stopReason in limit ? ` with ${limit[stopReason as keyof typeof limit]}` : '';
      say(`Saved to ${this.path}. The same command${change} continues from there.`);
    } else {
      raiseExitCode(EXIT_FAILURE);
    }
  }

  /** A full disk must not cost the solve that is under way. */
  private save(bytes: Uint8Array): void {
    try {
      writeAtomically(this.path, bytes, { flush: true });
      this.isCurrent = true;
    } catch (error) {
      if (this.isCurrent) say(`warning: the checkpoint was not saved: ${(error as Error).message}`, 'yellow');
      this.isCurrent = false;
    }
  }
}
