import { exact, type Int } from '@primalq/problems';
import { floorDivide } from '../integer';
import type { Side } from './cells';
import { chooseSource } from './source-row';
import { Tableau, type TableauState } from './tableau';

/** All of a round's state but its tableau. */
export interface RoundCourse {
  /** 1 while a first feasible point is sought, then 2. */
  readonly phase: number;
  /** Whether the tableau has the row and column of a start from a known point. */
  readonly hasKnownStart: boolean;
  /** The round is given up once an entry is larger than this. */
  readonly ceiling: Int;
  /** The memory of rule 2. Its first side is the source of the next cut. */
  readonly candidates: Side[];
  /** The column of the next cut, or 0 once the round is over. */
  pivotColumn: number;
  /** Iterations since the objective last rose. */
  idleIterations: number;
}

export interface RoundState extends RoundCourse {
  readonly tableau: TableauState;
}

/** The algorithm of Young and Glover on one tableau, from its first cut until it ends or is given up. */
export class Round {
  constructor(
    readonly tableau: Tableau,
    readonly course: RoundCourse,
  ) {}

  static restore({ tableau, candidates, ...course }: RoundState): Round {
    return new Round(Tableau.restore(tableau), { ...course, candidates: [...candidates] });
  }

  get isOver(): boolean {
    return this.course.pivotColumn === 0;
  }

  get value(): Int {
    return this.tableau.at(0, 0);
  }

  get source(): Side {
    return this.course.candidates[0];
  }

  /** Steps 1 to 3. Returns a value that the objective cannot pass: `a_00 + ⌊a_L0 · (−a_0s) / a_Ls⌋`. */
  chooseCut(): Int {
    const { tableau, course } = this;
    const column = tableau.pivotColumn();
    course.pivotColumn = column;
    if (column === 0) return this.value;
    chooseSource(tableau, column, course.candidates);
    const { referenceRow } = tableau;
    const gain = exact.multiply(tableau.at(referenceRow, 0), exact.negate(tableau.at(0, column)));
    return exact.add(this.value, floorDivide(gain, tableau.at(referenceRow, column)));
  }

  /** Step 4. Returns the work done. */
  cut(): number {
    const before = this.value;
    const work = this.tableau.cut(this.source, this.course.pivotColumn);
    this.course.idleIterations = this.value === before ? this.course.idleIterations + 1 : 0;
    return work;
  }

  end(): void {
    this.course.pivotColumn = 0;
  }

  state(): RoundState {
    return { ...this.course, tableau: this.tableau.state() };
  }
}
