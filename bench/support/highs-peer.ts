import { type Exact, type LinearModel, toDouble } from '@primalq/problems';
import loadHighs, { type Highs, type ModelData } from 'highs';

export interface PeerAnswer {
  readonly status: 'optimal' | 'feasible' | 'infeasible' | 'unbounded' | 'unknown';
  readonly objective: number | null;
  readonly values: Float64Array | null;
}

const FEASIBLE_SOLUTION = 2;

/** The `highs` package at its fastest: loaded once, given sparse arrays in place of text, and silent. */
export class HighsPeer {
  private constructor(private readonly highs: Highs) {}

  static async load(): Promise<HighsPeer> {
    return new HighsPeer(await loadHighs());
  }

  /** Solves to a gap of 0 with default settings otherwise. */
  solve(model: LinearModel, timeLimitSeconds = 3600): PeerAnswer {
    return this.highs.withModel(this.dataOf(model), (solver): PeerAnswer => {
      solver.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: timeLimitSeconds });
      const { modelStatus } = solver.run();
      const codes = this.highs.constants.modelStatus;
      const noSolution = { objective: null, values: null };
      if (modelStatus === codes.infeasible) return { status: 'infeasible', ...noSolution };
      if (modelStatus === codes.unbounded) return { status: 'unbounded', ...noSolution };
      const isOptimal = modelStatus === codes.optimal;
      const isFeasible =
        modelStatus === codes.timeLimit && solver.info.get('primal_solution_status') === FEASIBLE_SOLUTION;
      if (!isOptimal && !isFeasible) return { status: 'unknown', ...noSolution };
      return {
        status: isOptimal ? 'optimal' : 'feasible',
        objective: solver.getObjectiveValue(),
        values: solver.getSolution().colValue,
      };
    });
  }

  private dataOf({ sense, offset, columns, rows }: LinearModel): ModelData {
    const { infinity, constants } = this.highs;
    const lowerOf = ({ lower }: { lower: Exact | null }): number =>
      lower === null ? -infinity : toDouble(lower);
    const upperOf = ({ upper }: { upper: Exact | null }): number =>
      upper === null ? infinity : toDouble(upper);
    const starts = [0];
    const indices: number[] = [];
    const values: number[] = [];
    for (const row of rows) {
      for (const column of row.columns) indices.push(column);
      for (const coefficient of row.coefficients) values.push(toDouble(coefficient));
      starts.push(indices.length);
    }
    const size = { numCols: columns.length, numRows: rows.length };
    const { integer, continuous } = constants.variableType;
    return {
      ...size,
      sense: sense === 'min' ? constants.objectiveSense.minimize : constants.objectiveSense.maximize,
      offset: toDouble(offset),
      colCost: columns.map(({ cost }) => toDouble(cost)),
      colLower: columns.map(lowerOf),
      colUpper: columns.map(upperOf),
      rowLower: rows.map(lowerOf),
      rowUpper: rows.map(upperOf),
      matrix: { format: 'csr', ...size, starts, indices, values },
      integrality: columns.map((column) => (column.integer ? integer : continuous)),
    };
  }
}
