import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeModel } from '@primalq/formats';
import { type Exact, kindOf, type LinearModel, type Problem, toDouble } from '@primalq/problems';
import { solveRequest } from '@primalq/solver';
import { HighsPeer } from '../highs-peer';

export interface Attempt {
  readonly ms: number;
  /** Null unless it was proved optimal. */
  readonly optimum: number | null;
  readonly engine?: string;
}

export type Solver = (problem: Problem, seconds: number) => Promise<Attempt>;

/** Each throws if its solver is not installed. A peer is timed on input that is already in its own form. */
export const SOLVERS = { primalq, highs, cbc, 'glpk.js': glpk, yalps };
export type SolverName = keyof typeof SOLVERS;

function modelOf(problem: Problem): LinearModel {
  return kindOf(problem).translate(problem).model;
}

function timed(solve: () => number | null): Attempt {
  const startedAt = performance.now();
  const optimum = solve();
  return { ms: performance.now() - startedAt, optimum };
}

async function primalq(): Promise<Solver> {
  return async (problem, timeLimit) => {
    const startedAt = performance.now();
    const { status, objective, engine } = await solveRequest(
      { problem, options: { timeLimit } },
      { now: () => performance.now() },
    );
    return {
      ms: performance.now() - startedAt,
      optimum: status === 'optimal' ? Number(objective) : null,
      engine,
    };
  };
}

async function highs(): Promise<Solver> {
  const peer = await HighsPeer.load();
  return async (problem, seconds) => {
    const model = modelOf(problem);
    return timed(() => {
      const { status, objective } = peer.solve(model, seconds);
      return status === 'optimal' ? objective : null;
    });
  };
}

async function cbc(): Promise<Solver> {
  const { error } = spawnSync('cbc', ['-quit']);
  if (error) throw error;
  return async (problem, seconds) => {
    const folder = mkdtempSync(join(tmpdir(), 'primalq-cbc-'));
    const file = join(folder, 'model.lp');
    writeFileSync(file, (await writeModel('lp', problem)).content);
    const args = [file, '-seconds', String(seconds), '-ratioGap', '0', '-solve', '-quit'];
    const attempt = timed(() => {
      const timeout = Math.round(1000 * (seconds + 1));
      const { stdout } = spawnSync('cbc', args, { encoding: 'utf8', timeout, killSignal: 'SIGKILL' });
      const value = /Result - Optimal solution found\s+Objective value:\s+(\S+)/.exec(stdout)?.[1];
      return value === undefined ? null : Number(value);
    });
    rmSync(folder, { recursive: true });
    return attempt;
  };
}

interface Range {
  readonly lower: Exact | null;
  readonly upper: Exact | null;
}

async function glpk(): Promise<Solver> {
  const library = await (await import('glpk.js/node')).default();
  const boundsOf = ({ lower, upper }: Range): { type: number; lb: number; ub: number } => {
    const [lb, ub] = [toDouble(lower ?? 0), toDouble(upper ?? 0)];
    if (lower === null) return { type: upper === null ? library.GLP_FR : library.GLP_UP, lb, ub };
    return { type: upper === null ? library.GLP_LO : lb === ub ? library.GLP_FX : library.GLP_DB, lb, ub };
  };
  return async (problem, seconds) => {
    const { sense, offset, columns, rows } = modelOf(problem);
    const program = {
      name: 'model',
      objective: {
        direction: sense === 'min' ? library.GLP_MIN : library.GLP_MAX,
        name: 'cost',
        vars: columns.map(({ cost }, at) => ({ name: `x${at}`, coef: toDouble(cost) })),
      },
      subjectTo: rows.map((row, at) => ({
        name: `r${at}`,
        vars: row.columns.map((column, term) => ({
          name: `x${column}`,
          coef: toDouble(row.coefficients[term]),
        })),
        bnds: boundsOf(row),
      })),
      bounds: columns.map((column, at) => ({ name: `x${at}`, ...boundsOf(column) })),
      generals: columns.flatMap(({ integer }, at) => (integer ? [`x${at}`] : [])),
    };
    return timed(() => {
      const { result } = library.solve(program, { msglev: library.GLP_MSG_OFF, mipgap: 0, tmlim: seconds });
      return result.status === library.GLP_OPT ? result.z + toDouble(offset) : null;
    });
  };
}

/** YALPS has only variables that are at least 0, and takes their other bounds as rows. */
async function yalps(): Promise<Solver> {
  const { solve } = await import('yalps');
  const limitsOf = ({ lower, upper }: Range): { min?: number; max?: number } => ({
    min: lower === null ? undefined : toDouble(lower),
    max: upper === null ? undefined : toDouble(upper),
  });
  return async (problem, seconds) => {
    const { sense, offset, columns, rows } = modelOf(problem);
    if (columns.some(({ lower }) => lower === null || toDouble(lower) < 0)) return { ms: 0, optimum: null };
    const constraints = new Map(rows.map((row, at) => [`r${at}`, limitsOf(row)]));
    const variables = columns.map(({ cost, lower, upper }, at) => {
      constraints.set(`b${at}`, limitsOf({ lower: lower === 0 ? null : lower, upper }));
      return new Map([
        ['cost', toDouble(cost)],
        [`b${at}`, 1],
      ]);
    });
    for (const [at, row] of rows.entries()) {
      for (const [term, column] of row.columns.entries())
        variables[column].set(`r${at}`, toDouble(row.coefficients[term]));
    }
    const model = {
      direction: sense === 'min' ? ('minimize' as const) : ('maximize' as const),
      objective: 'cost',
      constraints,
      variables: new Map(variables.entries()),
      integers: [...columns.keys()].filter((at) => columns[at].integer),
    };
    return timed(() => {
      const { status, result } = solve(model, {
        timeout: 1000 * seconds,
        maxIterations: Infinity,
        maxPivots: Infinity,
      });
      return status === 'optimal' ? result + toDouble(offset) : null;
    });
  };
}
