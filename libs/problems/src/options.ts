import { type Static, Type } from '@sinclair/typebox';
import { closed, nullable, oneOf, whole } from './input/schema-parts';
import type { Solution } from './kinds';

export const optionsSchema = closed({
  method: Type.Optional(
    oneOf(['auto', 'primal'], { default: 'auto', description: '`primal` uses the primal algorithm alone.' }),
  ),
  timeLimit: Type.Optional(
    Type.Number({
      exclusiveMinimum: 0,
      default: 60,
      description: 'Seconds of solving, summed over resumes.',
    }),
  ),
  iterationLimit: Type.Optional(nullable(whole({ minimum: 0 }), { default: null })),
  gap: Type.Optional(Type.Number({ minimum: 0, default: 0, description: 'Stop at this relative gap.' })),
  start: Type.Optional(
    Type.Object({}, { description: "A known solution, in the shape of the kind's solution." }),
  ),
  seed: Type.Optional(whole({ default: 0 })),
  checkpointInterval: Type.Optional(
    Type.Number({ exclusiveMinimum: 0, default: 1, description: 'Seconds.' }),
  ),
});

export type SolveOptions<Start = Solution> = Omit<Static<typeof optionsSchema>, 'start'> & { start?: Start };

export type ResolvedOptions = Required<Omit<SolveOptions, 'start'>> & Pick<SolveOptions, 'start'>;

export function withDefaults(options: SolveOptions): ResolvedOptions {
  return {
    method: options.method ?? 'auto',
    timeLimit: options.timeLimit ?? 60,
    iterationLimit: options.iterationLimit ?? null,
    gap: options.gap ?? 0,
    start: options.start,
    seed: options.seed ?? 0,
    checkpointInterval: options.checkpointInterval ?? 1,
  };
}
