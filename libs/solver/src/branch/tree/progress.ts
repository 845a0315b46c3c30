import type { CutRounds } from '../cuts/cut-rounds';
import type { OpenBox } from './open-boxes';

/** Where a tree search stands, apart from its boxes and its simplex. */
export interface Progress {
  /** A dive for a first solution, then rounds of cuts at the root, then the tree. */
  stage: 'dive' | 'cut' | 'tree';
  /** The reading of the meter at which the dive ends. */
  diveEnd: number;
  readonly cutRounds: CutRounds;
  boxesSinceRoot: number;
  /** The depth at which the current plunge began. */
  plungeDepth: number;
  /** The cutoff that the root box was last narrowed by. */
  rootCutoff: number;
  /** The box whose relaxation is being solved. */
  current: OpenBox | null;
  pivotsLeft: number;
  ignoresCutoff: boolean;
  isSecondTry: boolean;
}

export function firstProgress(): Progress {
  return {
    stage: 'dive',
    diveEnd: Infinity,
    cutRounds: { count: 0, uncutCost: 0, lastCost: 0 },
    boxesSinceRoot: 0,
    plungeDepth: 0,
    rootCutoff: Infinity,
    current: null,
    pivotsLeft: 0,
    ignoresCutoff: false,
    isSecondTry: false,
  };
}
