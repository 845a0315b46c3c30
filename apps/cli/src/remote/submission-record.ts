import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { writeAtomically } from '../files/write-file';
import { say } from '../terminal/output';

/**
 * A note on disk of a submission that has not been seen through. It is written before the upload, so a
 * repeat has the same idempotency key however the first attempt ended.
 */
export class SubmissionRecord {
  idempotencyKey: string = randomUUID();
  batchId: string | undefined;
  private readonly path: string;

  /** `identity` is everything that makes this submission the same as an earlier one. */
  constructor(identity: unknown) {
    const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
    const name = createHash('sha256').update(JSON.stringify(identity)).digest('hex');
    this.path = join(state, 'primalq', 'submissions', `${name}.json`);
    try {
      const { idempotencyKey = this.idempotencyKey, batchId } = JSON.parse(readFileSync(this.path, 'utf8'));
      [this.idempotencyKey, this.batchId] = [idempotencyKey, batchId];
    } catch {
      // There was no earlier attempt.
    }
  }

  startAfresh(): void {
    [this.idempotencyKey, this.batchId] = [randomUUID(), undefined];
  }

  save(): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      writeAtomically(
        this.path,
        JSON.stringify({ idempotencyKey: this.idempotencyKey, batchId: this.batchId }),
      );
    } catch (error) {
      if (this.batchId === undefined)
        say(`warning: a repeat of this command will make a new batch: ${(error as Error).message}`, 'yellow');
    }
  }

  close(): void {
    if (existsSync(this.path)) rmSync(this.path, { force: true });
  }
}
