import type { Problem, Result, SolveOptions } from '@primalq/problems';
import type { Observer } from '../../engine';
import { solveRequest } from '../../run/solve';
import { type RunHost, SolveRun } from '../../run/solve-run';

export const UNWATCHED: Observer = { iteration: () => true, pulse: () => true };

/** A clock that other processes cannot move. */
export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export function solveAuto(
  problem: Problem,
  options: SolveOptions = {},
  host: Partial<RunHost> = {},
): Promise<Result> {
  return solveRequest({ problem, options }, { now: () => 0, ...host });
}

/** Stops after each of these iterations and goes on from a checkpoint. Logs every iteration. */
export async function solveInParts(
  problem: Problem,
  stops: readonly number[],
): Promise<{ result: Result; log: string[] }> {
  const log: string[] = [];
  const host: RunHost = {
    now: () => 0,
    onIteration: (engine, objective, bound) => log.push([engine, objective, bound].map(show).join()),
  };
  let checkpoint: Uint8Array | undefined;
  for (let part = 0; ; part++) {
    const run = new SolveRun({ problem, options: { iterationLimit: stops[part] } }, host, { checkpoint });
    const reason = (await run.advance()) ?? 'cancelled';
    if (reason !== 'iterationLimit') return { result: run.result(reason), log };
    checkpoint = run.checkpoint();
  }
}

function show(value: unknown): string {
  return typeof value === 'object' && value !== null ? Object.values(value).join('/') : String(value);
}
