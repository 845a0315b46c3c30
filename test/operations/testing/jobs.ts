import { resolve } from 'node:path';
import type { Job } from '@primalq/problems';
import { longJob } from '../../faults/workload';
import type { ApiCaller } from '../../support/api-caller';
import { tinyJob } from '../../support/jobs';
import { until } from '../../support/until';

export const TINY_JOB = tinyJob(6);

/** It iterates and improves until it is stopped. */
export const ENDLESS_JOB = longJob(1, 1e12);

export function solveTiny(api: ApiCaller): Promise<Job> {
  return api.ok('POST', '/v1/jobs?wait=60', TINY_JOB);
}

export function untilReady(api: ApiCaller) {
  return until('the API to be ready', async () => (await api.call('GET', '/readyz')).status === 200, 90_000);
}

/** Resolves once the job is running and has gone beyond that iteration. */
export function untilPast(api: ApiCaller, id: string, iteration: number): Promise<Job> {
  const probe = () =>
    api.job(id).then((job) => job.state === 'running' && job.progress.iteration > iteration && job);
  return until(`${id} to pass iteration ${iteration}`, probe, 60_000);
}

export async function timed<Value>(action: () => Promise<Value>): Promise<[Value, milliseconds: number]> {
  const start = performance.now();
  return [await action(), performance.now() - start];
}

/** The environment that loads one of this folder's modules into a program and its threads. */
export function preloading(name: string) {
  return { NODE_OPTIONS: `--require ${JSON.stringify(resolve(`test/operations/testing/${name}.cjs`))}` };
}
