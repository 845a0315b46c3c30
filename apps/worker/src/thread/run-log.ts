import type { EngineName, Exact } from '@primalq/problems';
import type { PrimalCut } from '@primalq/solver';
import { eventLine, IterationPacker, iterationsLine } from '@primalq/store';

/** Retention drops whole blocks and a reader unpacks whole blocks, so they are kept small. */
const BLOCK_ITERATIONS = 2048;

const packer = new IterationPacker();

interface Entry {
  readonly iterations: number;
  line: string;
}

/** The events of one run that have not been saved yet. A thread has one at a time. */
export class RunLog {
  private entries: Entry[] = [];
  private events = 0;
  private heldIterations = 0;
  private firstUndropped = 0;
  private blockStartedAt = Date.now();

  constructor(
    /** The id of the job's last saved event. */
    public savedEventId: number,
    /** The last iteration that is in the log, saved or not. */
    public loggedIteration: number,
    private readonly keptIterations: number,
  ) {
    packer.reset();
  }

  addIteration(
    iteration: number,
    engine: EngineName,
    objective: Exact | null,
    bound: Exact | null,
    cut?: PrimalCut,
  ): void {
    // After a fall back to an older checkpoint, some iterations are done a second time.
    if (iteration <= this.loggedIteration) return;
    this.loggedIteration = iteration;
    packer.add(engine, objective, bound, cut);
    if (packer.count === BLOCK_ITERATIONS) this.sealBlock();
  }

  addEvent(type: string, data: object): void {
    this.sealBlock();
    this.entries.push({ iterations: 0, line: eventLine(this.blockStartedAt, type, JSON.stringify(data)) });
    this.events++;
  }

  /** Hands over the unsaved events for a report. */
  take(): { afterEventId: number; log: string } {
    this.sealBlock();
    const taken = { afterEventId: this.savedEventId, log: this.entries.map(({ line }) => line).join('') };
    this.savedEventId += this.events;
    this.entries = [];
    this.events = 0;
    this.heldIterations = 0;
    this.firstUndropped = 0;
    return taken;
  }

  private sealBlock(): void {
    const [iterations, now] = [packer.count, Date.now()];
    if (iterations > 0) {
      const packed = packer.seal(this.loggedIteration, this.blockStartedAt, now);
      this.entries.push({ iterations, line: iterationsLine(iterations, packed) });
      this.events += iterations;
      this.heldIterations += iterations;
      this.dropWhatRetentionWould();
    }
    this.blockStartedAt = now;
  }

  /** Keeps memory flat when checkpoints are rare or Redis is away. */
  private dropWhatRetentionWould(): void {
    while (this.heldIterations - this.entries[this.firstUndropped].iterations >= this.keptIterations) {
      const { iterations } = this.entries[this.firstUndropped];
      this.heldIterations -= iterations;
      const before = this.entries[this.firstUndropped - 1];
      if (iterations === 0) {
        this.firstUndropped++;
      } else if (before?.iterations) {
        const merged = before.iterations + iterations;
        this.entries.splice(this.firstUndropped - 1, 2, {
          iterations: merged,
          line: iterationsLine(merged, ''),
        });
      } else {
        this.entries[this.firstUndropped++].line = iterationsLine(iterations, '');
      }
    }
  }
}
