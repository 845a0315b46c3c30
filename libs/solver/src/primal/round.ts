import { exact, type Int } from '@primalq/problems';
import { floorDivide } from '../integer';
import type { Side } from './cells';
import type { SlackLimit } from './narrow';
import { chooseSource, mostPromising } from './source-row';
import { Tableau, type TableauState } from './tableau';

/** Looking ahead gives way to rule 2, which passes no row over for ever, after this many stationary cycles. */
const LOOK_AHEAD_CYCLES = 128;
/** A round is reviewed after this many stationary cycles in a row, and each time that their number has doubled. */
const FIRST_REVIEW = 16;

/** All of a round's state but its tableau. */
export interface RoundCourse {
  /** 1 while a first feasible point is sought, then 2. */
  readonly phase: number;
  /** Whether the tableau has the row and column of a start from a known point. */
  readonly hasKnownStart: boolean;
  readonly looksAhead: boolean;
  readonly isReviewed: boolean;
  /** The round is given up after this many stationary cycles in a row, or once an entry passes `ceiling`. */
  readonly patience: number;
  readonly ceiling: Int;
  /** The memory of rule 2. */
  readonly candidates: Side[];
  /** What the reviews have found, for the next round. */
  slackLimits: readonly SlackLimit[];
  /** The column of the next cut, or 0 once the round is over. */
  pivotColumn: number;
  source: Side;
  /** Stationary cycles since the solution last moved. */
  idleIterations: number;
  isReviewDue: boolean;
}

export interface RoundState {
  readonly tableau: TableauState;
  readonly course: RoundCourse;
}

/** The algorithm of Young and Glover on one tableau, from its first cut until it ends or is given up. */
export class Round {
  constructor(
    readonly tableau: Tableau,
    readonly course: RoundCourse,
  ) {}

  static restore({ tableau, course }: RoundState): Round {
    return new Round(Tableau.restore(tableau), { ...course, candidates: [...course.candidates] });
  }

  get isOver(): boolean {
    return this.course.pivotColumn === 0;
  }

  get hasFoundPoint(): boolean {
    return this.course.phase === 1 && this.value === 0;
  }

  get isSpent(): boolean {
    const { course } = this;
    return course.idleIterations >= course.patience || this.tableau.largest > course.ceiling;
  }

  get value(): Int {
    return this.tableau.at(0, 0);
  }

  /** Steps 1 to 3. Returns a value that the objective cannot pass: `a_00 + ⌊a_L0 · (−a_0s) / a_Ls⌋`. */
  chooseCut(): Int {
    const { tableau, course } = this;
    const column = tableau.pivotColumn();
    course.pivotColumn = column;
    if (column === 0) return this.value;
    course.source = chooseSource(tableau, column, course.candidates);
    if (course.looksAhead && course.idleIterations < LOOK_AHEAD_CYCLES) {
      course.source = mostPromising(tableau, column, course.candidates);
    }
    const { referenceRow } = tableau;
    const gain = exact.multiply(tableau.at(referenceRow, 0), exact.negate(tableau.at(0, column)));
    return exact.add(this.value, floorDivide(gain, tableau.at(referenceRow, column)));
  }

  /** Step 4. Returns the work done. */
  cut(): number {
    const { course } = this;
    const before = this.value;
    const work = this.tableau.cut(course.source, course.pivotColumn);
    const idle = this.value === before ? course.idleIterations + 1 : 0;
    course.idleIterations = idle;
    course.isReviewDue = course.isReviewed && idle >= FIRST_REVIEW && (idle & (idle - 1)) === 0;
    return course.looksAhead ? work + 2 * course.candidates.length * this.tableau.width : work;
  }

  end(): void {
    this.course.pivotColumn = 0;
    this.course.isReviewDue = false;
  }

  state(): RoundState {
    return { tableau: this.tableau.state(), course: this.course };
  }
}
