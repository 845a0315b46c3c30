import type { IntegerModel, IntegerRow } from '../../integer';
import { DualSimplex, type SimplexState } from '../lp/dual-simplex';
import { type Box, Relaxation } from '../lp/relaxation';
import { SafeBound } from '../lp/safe-bound';
import type { WorkMeter } from '../work-meter';
import { Branching, type PseudoCosts } from './branching';
import { Domain } from './domain';
import { Rounding } from './rounding';

/** What a workspace is built from. */
export interface Blueprint {
  readonly cuts: readonly IntegerRow[];
  /** A value for each column that is left out, and NaN for the others. */
  readonly fixed: Float64Array;
  /** The root box at the time. */
  readonly box: Box;
}

export interface WorkspaceState {
  readonly blueprint: Blueprint;
  readonly simplex: SimplexState;
  readonly sides: Float64Array;
  readonly movedSides: number[];
  readonly rootDuals: Float64Array;
}

export interface WorkspaceContext {
  readonly model: IntegerModel;
  readonly pseudoCosts: PseudoCosts;
  readonly meter: WorkMeter;
  readonly seed: number;
}

/** A relaxation with everything that is sized to it. A new one is made when cuts come or columns go. */
export class Workspace {
  readonly relaxation: Relaxation;
  readonly simplex: DualSimplex;
  readonly domain: Domain;
  readonly safeBound: SafeBound;
  readonly branching: Branching;
  readonly rounding: Rounding;
  readonly rootDuals: Float64Array;

  constructor(
    private readonly context: WorkspaceContext,
    private readonly blueprint: Blueprint,
  ) {
    const { model, pseudoCosts, meter, seed } = context;
    this.relaxation = new Relaxation(model, blueprint.cuts, blueprint.fixed);
    this.simplex = new DualSimplex(this.relaxation, meter);
    this.simplex.solution.perturbCosts(blueprint.box, seed);
    this.domain = new Domain(this.relaxation, meter);
    this.safeBound = new SafeBound(this.relaxation, meter);
    this.branching = new Branching(this.simplex, pseudoCosts, meter);
    this.rounding = new Rounding(this.relaxation, meter);
    this.rootDuals = new Float64Array(this.relaxation.rowCount);
    meter.spent += 20_000 + 20 * this.relaxation.byRow.values.length + 100 * model.columns.length;
  }

  static restore(context: WorkspaceContext, state: WorkspaceState): Workspace {
    const workspace = new Workspace(context, state.blueprint);
    workspace.simplex.load(state.simplex);
    workspace.domain.load(state.sides);
    workspace.domain.movedSides = state.movedSides;
    workspace.rootDuals.set(state.rootDuals);
    return workspace;
  }

  /** A workspace with the same basis, without the columns that `root` fixes, with the cuts that pass and the new ones. */
  rebuilt(root: Box, keepsCut: (row: number) => boolean, newCuts: readonly IntegerRow[]): Workspace {
    const { simplex, relaxation } = this;
    const modelRows = this.context.model.rows.length;
    const keptRows = [...relaxation.rowLower.keys()].filter((row) => row < modelRows || keepsCut(row));
    const cuts = keptRows.slice(modelRows).map((row) => relaxation.cuts[row - modelRows]);
    const basicColumns = simplex.basicColumns();
    const fixed = root.lower.map((lower, column) => (lower === root.upper[column] ? lower : Number.NaN));
    for (const column of basicColumns) fixed[column] = Number.NaN;

    const box = { lower: root.lower.slice(), upper: root.upper.slice() };
    const next = new Workspace(this.context, { cuts: cuts.concat(newCuts), fixed, box });
    const tightRows = [...keptRows.keys()].filter((row) => simplex.isTight(keptRows[row]));
    next.simplex.setBasis(basicColumns, tightRows);
    next.rootDuals.set(keptRows.map((row) => this.rootDuals[row]));
    return next;
  }

  /** Narrows the domain to what can cost at most `cutoff`, by the costs alone and by the root's duals. False if nothing can. */
  narrowByCost(cutoff: number): boolean {
    const { safeBound, domain } = this;
    for (const duals of [[], this.rootDuals]) {
      safeBound.multipliers.fill(0).set(duals);
      const bound = safeBound.lowerBound(domain);
      if (bound > cutoff) return false;
      domain.fixByReducedCost(safeBound.slopes, cutoff - bound);
    }
    return domain.propagate();
  }

  state(): WorkspaceState {
    const { blueprint, simplex, domain, rootDuals } = this;
    return {
      blueprint,
      simplex: simplex.state(),
      sides: domain.sides,
      movedSides: domain.movedSides,
      rootDuals,
    };
  }
}
