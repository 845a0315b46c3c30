import type { Schedule } from '../model';
import type { Searcher, Steps } from '../searcher';
import type { Context } from '../standing';
import type { Encoding } from './encoding';
import type { Knowledge, Solver } from './solver';

/** Raise it whenever variables are numbered differently: clauses saved under another numbering mean nothing. */
const NUMBERING = 1;

export interface ProofState {
  readonly numbering: number;
  /** Null while the solver is being built. */
  readonly knowledge: Knowledge | null;
  readonly pace: Pace;
}

interface Pace {
  restarts: number;
  conflicts: number;
  /** How many of the conflicts went into raising the bound. */
  probeConflicts: number;
  /** The next bound to try for lies this share of the gap above the present one. */
  probeShare: number;
}

const CONFLICTS_PER_RESTART = 100;
const PROBE_SHARE_OF_CONFLICTS = 0.1;
const CONFLICTS_PER_PROBE = 200;

/**
 * The complete search: asks for any schedule better than the best, until there is none. Now and then it asks
 * for a much better one, which either finds it or raises the bound.
 */
export class ProofSearch implements Searcher {
  private readonly pace: Pace;
  private solver: Solver | undefined;
  private guide: Schedule | null = null;

  constructor(
    private readonly context: Context,
    private readonly encode: () => Steps<Encoding>,
    private saved?: ProofState,
  ) {
    this.pace = saved?.pace ?? { restarts: 0, conflicts: 0, probeConflicts: 0, probeShare: 0.5 };
  }

  snapshot(): ProofState {
    if (this.saved !== undefined) return this.saved;
    return { numbering: NUMBERING, knowledge: this.solver?.knowledge() ?? null, pace: this.pace };
  }

  *run(): Steps {
    const { standing, objective } = this.context;
    const { pace } = this;
    const encoding = yield* this.encode();
    const solver = this.resume(yield* encoding.createSolver());
    while (!standing.isClosed) {
      const guide = standing.best ?? standing.nearMiss;
      if (guide !== null && guide !== this.guide) encoding.guide(solver, guide);
      this.guide = guide;
      solver.require(encoding.score ^ 1, 0 - standing.cutoff);

      const { conflicts } = solver;
      const target = this.probeTarget();
      const outcome = yield* target === null
        ? solver.search(CONFLICTS_PER_RESTART * luby(++pace.restarts))
        : solver.search(CONFLICTS_PER_PROBE, [encoding.score ^ 1, 0 - target]);
      if (outcome === 'solved') {
        const schedule = encoding.variables.readSchedule(solver.trail.lower);
        standing.offer(schedule);
        // With rounded weights, the cutoff alone would let the same schedule through again.
        if (objective.isRounded) solver.requireAny(encoding.someEndsSooner(schedule));
        yield true;
      }
      standing.raiseBound((yield* solver.settle()) ? solver.trail.lower[encoding.score] : Infinity);

      pace.conflicts += solver.conflicts - conflicts;
      if (target === null) continue;
      pace.probeConflicts += solver.conflicts - conflicts;
      const isAnswered = outcome === 'solved' || standing.lowerBound > target;
      pace.probeShare = isAnswered
        ? Math.min(0.5, 1.5 * pace.probeShare)
        : Math.max(0.01, pace.probeShare / 2);
    }
  }

  private resume(solver: Solver): Solver {
    const knowledge = this.saved?.numbering === NUMBERING ? this.saved.knowledge : null;
    // More memory can bring more ordering Booleans.
    if (knowledge?.root.length === solver.trail.lower.length) solver.restore(knowledge);
    this.saved = undefined;
    this.solver = solver;
    return solver;
  }

  /** The score to try for, or null if it is the turn of the search for any better schedule. */
  private probeTarget(): number | null {
    const { best, lowerBound, cutoff } = this.context.standing;
    const { conflicts, probeConflicts, probeShare } = this.pace;
    if (best === null || cutoff === lowerBound || probeConflicts > PROBE_SHARE_OF_CONFLICTS * conflicts)
      return null;
    return lowerBound + Math.floor((cutoff - lowerBound) * probeShare);
  }
}

/** The sequence 1, 1, 2, 1, 1, 2, 4, …, from index 1. */
function luby(index: number): number {
  const half = 2 ** (31 - Math.clz32(index));
  return index === 2 * half - 1 ? half : luby(index - half + 1);
}
