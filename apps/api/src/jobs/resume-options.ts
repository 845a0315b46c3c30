import { InputError, type InputLimits, type SolveOptions, validateOptions } from '@primalq/problems';
import type { FastifyRequest } from 'fastify';
import { readSmallJson } from '../http/body';
import { resumeSchema } from '../submissions/envelopes';

/** A checkpoint means nothing under another value of these. */
const FIXED_OPTIONS = ['method', 'seed', 'start'] as const;

/** The new limits in the body of a resume, if it has any. */
export async function readResumeOptions(
  request: FastifyRequest,
  limits: InputLimits,
): Promise<SolveOptions | undefined> {
  const options = validateOptions((await readSmallJson(request, resumeSchema)).options ?? {}, limits);
  const fixed = FIXED_OPTIONS.find((name) => name in options);
  if (fixed !== undefined)
    throw InputError.at(`options.${fixed}`, 'cannot change on a resume; submit a new job');
  return Object.keys(options).length > 0 ? options : undefined;
}
