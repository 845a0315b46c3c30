import type { Basis, HighsCallbackMap, Model, ModelData, OptionValue } from 'highs';
import type { Bounds, DoubleModel } from './double-model';
import { roundIntegers } from './point-check';
import type { HighsRuntime } from './runtime';

const OPTIONS = {
  output_flag: false,
  mip_rel_gap: 0,
  mip_abs_gap: 1e-9,
  // By default, large numbers are taken for infinite or refused.
  infinite_bound: 1e300,
  infinite_cost: 1e300,
  large_matrix_value: 1e300,
};

/** By default a coefficient up to 10^-9 is taken for zero. The same figure steers HiGHS's cuts, so it changes only if it must. */
const TINY_COEFFICIENT_OPTIONS = { small_matrix_value: 1e-12 };

/** For a box whose answer failed the check. Presolve is the usual source of such answers. */
const STRICT_OPTIONS = {
  presolve: 'off',
  mip_feasibility_tolerance: 1e-9,
  primal_feasibility_tolerance: 1e-9,
};

const MOST_PROBES = 20;
const PROBE_MS = 500;
const INTEGRALITY = 1e-6;

/** `unbounded` means that the box is unbounded if it has a point at all. */
export type RunStatus = 'optimal' | 'infeasible' | 'unbounded' | 'stopped' | 'failed';

export interface RunRequest {
  readonly bounds: Bounds;
  readonly ignoresCosts: boolean;
  readonly isStrict: boolean;
  /** The best solution so far, which need not lie in the box. */
  readonly best: { readonly values: Float64Array; readonly cost: number } | null;
  /** For a model without integers: the basis to go on from, or null to begin a run whose basis can be kept. */
  readonly basis?: Basis | null;
}

export interface RunListener {
  /** Each of these returns whether to go on. */
  onHeartbeat(elapsedMs: number): boolean;
  onSolution(values: Float64Array): boolean;
  onBound(bound: number, hasLeftRoot: boolean): boolean;
}

export interface RunOutcome {
  readonly status: RunStatus;
  /** Of an optimal run. */
  readonly values?: Float64Array;
  readonly cost?: number;
  readonly basis?: Basis;
}

/** The calls to HiGHS. Each makes a model and disposes of it, so nothing is held between steps. */
export class BoxSolver {
  constructor(
    private readonly runtime: HighsRuntime,
    private readonly doubles: DoubleModel,
    private readonly seed: number,
  ) {}

  solve({ bounds, ignoresCosts, isStrict, best, basis }: RunRequest, listener: RunListener): RunOutcome {
    const { data, integerColumns } = this.doubles;
    const colCost = ignoresCosts ? new Float64Array(data.numCols) : data.colCost;
    return this.withModel({ ...data, ...bounds, colCost }, isStrict ? STRICT_OPTIONS : {}, (model) => {
      if (basis !== undefined) model.options.set({ presolve: 'off', solver: 'simplex' });
      if (basis) model.setBasis(basis);
      if (best !== null && integerColumns.length > 0) {
        const isInside = integerColumns.every(
          (column) =>
            best.values[column] >= bounds.colLower[column] && best.values[column] <= bounds.colUpper[column],
        );
        if (isInside) model.setSolution({ colValue: best.values });
        else model.options.set('objective_bound', best.cost);
      }
      const status = this.run(model, listener.onHeartbeat, this.callbacksFor(listener));
      if (status === 'optimal')
        return { status, values: model.getSolution().colValue, cost: model.getObjectiveValue() };
      const hasBasis = basis !== undefined && status === 'stopped' && model.info.get('basis_validity') === 1;
      return hasBasis ? { status, basis: model.getBasis() } : { status };
    });
  }

  /** The best continuous values, at a tight tolerance, for the rounded integers of `values`. */
  repair(values: Float64Array, heartbeat: (elapsedMs: number) => boolean): Float64Array | null {
    const { data, integerColumns, model: linearModel } = this.doubles;
    const rounded = roundIntegers(linearModel, values);
    const bounds = this.doubles.boundsWithin([]);
    for (const column of integerColumns) {
      bounds.colLower[column] = rounded[column];
      bounds.colUpper[column] = rounded[column];
    }
    const options = { primal_feasibility_tolerance: 1e-9 };
    return this.withModel({ ...data, ...bounds, integrality: undefined }, options, (model) =>
      this.run(model, heartbeat) === 'optimal' ? model.getSolution().colValue : null,
    );
  }

  /** Strong branching on the box's relaxation: the column, and the integer below its value. */
  chooseSplit(bounds: Bounds, heartbeat: () => boolean): { column: number; below: number } | null {
    const { data, integerColumns } = this.doubles;
    return this.withModel({ ...data, ...bounds, integrality: undefined }, {}, (model) => {
      if (this.run(model, heartbeat) !== 'optimal') return null;
      const cost = model.getObjectiveValue();
      const values = model.getSolution().colValue;
      const offInteger = (column: number): number => Math.abs(values[column] - Math.round(values[column]));
      const gainWithin = (column: number, lower: number, upper: number): number => {
        model.changeColBounds(column, lower, upper);
        const status = this.run(model, (elapsedMs) => heartbeat() && elapsedMs < PROBE_MS);
        const gain =
          status === 'optimal'
            ? model.getObjectiveValue() - cost
            : status === 'infeasible'
              ? Math.abs(cost)
              : 0;
        model.changeColBounds(column, bounds.colLower[column], bounds.colUpper[column]);
        return Math.max(gain, INTEGRALITY);
      };

      const candidates = integerColumns.filter((column) => offInteger(column) > INTEGRALITY);
      let best = null;
      for (const column of candidates.sort((a, b) => offInteger(b) - offInteger(a)).slice(0, MOST_PROBES)) {
        if (best !== null && !heartbeat()) break;
        const below = Math.floor(values[column]);
        const score =
          gainWithin(column, bounds.colLower[column], below) *
          gainWithin(column, below + 1, bounds.colUpper[column]);
        if (best === null || score > best.score) best = { column, below, score };
      }
      return best;
    });
  }

  private withModel<Result>(
    data: ModelData,
    options: Record<string, OptionValue>,
    use: (model: Model) => Result,
  ): Result {
    const model = this.runtime.highs.createModel();
    try {
      if (this.doubles.hasTinyCoefficients) model.options.set(TINY_COEFFICIENT_OPTIONS);
      model.options.set({ ...OPTIONS, random_seed: this.seed & 0x7fffffff, ...options });
      model.passModel(data);
      return use(model);
    } finally {
      model.dispose();
    }
  }

  private run(
    model: Model,
    heartbeat: (elapsedMs: number) => boolean,
    callbacks?: HighsCallbackMap,
  ): RunStatus {
    const codes = this.runtime.highs.constants.modelStatus;
    switch (this.runtime.run(model, heartbeat, callbacks)) {
      case null:
        return 'stopped';
      case codes.optimal:
        return 'optimal';
      case codes.infeasible:
      case codes.objectiveBound:
        return 'infeasible';
      case codes.unbounded:
      case codes.unboundedOrInfeasible:
        return 'unbounded';
      default:
        return 'failed';
    }
  }

  private callbacksFor(listener: RunListener): HighsCallbackMap {
    const { runtime } = this;
    const { mipImprovingSolution, mipInterrupt } = runtime.highs.constants.callbackType;
    return {
      [mipImprovingSolution]: ({ data }) => {
        if (data.mip_solution && !runtime.isStopping && !listener.onSolution(data.mip_solution))
          runtime.stop();
      },
      [mipInterrupt]: (event) => {
        const { mip_dual_bound: bound = -Infinity, mip_node_count: nodes = 0n } = event.data;
        if (!runtime.isStopping && !listener.onBound(bound, nodes > 0n)) runtime.stop();
        if (runtime.isStopping) event.interrupt();
      },
    };
  }
}
