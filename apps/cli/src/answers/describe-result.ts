import type {
  KindName,
  Problem,
  ProblemOf,
  Result,
  Solution,
  SolutionOf,
  Status,
  StopReason,
} from '@primalq/problems';
import { counted, duration, percent } from '../terminal/figures';
import { paint, type Style } from '../terminal/output';
import { printable } from '../terminal/text';
import { describeAssignment } from './assignment';
import { describeLinear } from './linear';
import { describeRoster } from './roster';
import { describeStaffing } from './staffing';
import { describeTasks } from './tasks';

const DESCRIBERS: { [Name in KindName]: (problem: ProblemOf<Name>, solution: SolutionOf<Name>) => string[] } =
  {
    linear: describeLinear,
    staffing: describeStaffing,
    assignment: describeAssignment,
    tasks: describeTasks,
    roster: describeRoster,
  };

const STATUS_STYLES: Readonly<Record<Status, Style>> = {
  optimal: 'green',
  feasible: 'yellow',
  infeasible: 'red',
  unbounded: 'red',
  unknown: 'yellow',
};

const STOPS: Readonly<Record<Exclude<StopReason, 'proved'>, string>> = {
  gap: 'Stopped within the gap',
  timeLimit: 'Stopped at the time limit',
  iterationLimit: 'Stopped at the iteration limit',
  memoryLimit: 'Stopped at the memory limit',
  cancelled: 'Cancelled',
};

/** The verdict and, where the problem is given, the solution as a planner would lay it out. */
export function describeResult(name: string, result: Result, problem?: Problem): string[] {
  const { status, conflict, solution } = result;
  const lines = [
    `${paint('bold', printable(name))}: ${paint(STATUS_STYLES[status], status)}, ${figuresOf(result)}`,
    paint('dim', effortOf(result)),
  ];
  if (problem === undefined) return lines;
  if (conflict !== undefined)
    return [...lines, '', 'These cannot hold together:', ...conflict.map((id) => `  ${printable(id)}`)];
  const describe = DESCRIBERS[problem.kind] as (problem: Problem, solution: Solution) => string[];
  return solution === null ? lines : [...lines, '', ...describe(problem, solution)];
}

function figuresOf({ status, objective, bound, gap }: Result): string {
  if (status === 'infeasible') return 'no solution keeps all the rules';
  if (status === 'unbounded') return 'the objective can improve without end';
  if (status === 'optimal') return `objective ${objective}`;
  return [
    objective === null ? 'no solution found yet' : `objective ${objective}`,
    ...(bound === null ? [] : [`bound ${bound}`]),
    ...(gap === null ? [] : [`gap ${percent(gap)}`]),
  ].join(', ');
}

function effortOf({ stopReason, proof, engine, stats }: Result): string {
  const ending =
    stopReason === 'proved'
      ? `Proved ${proof === 'exact' ? 'exactly' : 'in floating point'}`
      : STOPS[stopReason];
  const resumes = stats.resumes === 0 ? '' : `, ${counted(stats.resumes, 'resume')}`;
  return `${ending}: ${engine} engine, ${counted(stats.iterations, 'iteration')}, ${duration(stats.solveMs)}${resumes}`;
}
