import { type Static, Type } from '@sinclair/typebox';
import { byId, closed, nullable, numeric, oneOf } from '../input/schema-parts';

const variable = closed({
  id: Type.String(),
  type: Type.Optional(oneOf(['integer', 'binary', 'continuous'], { default: 'integer' })),
  min: Type.Optional(nullable(numeric(), { default: 0, description: 'Null is no bound.' })),
  max: Type.Optional(nullable(numeric(), { default: null })),
  semi: Type.Optional(Type.Boolean({ default: false, description: 'May also be 0, outside min and max.' })),
});

const constraint = closed({
  id: Type.Optional(Type.String()),
  terms: byId(numeric(), { description: 'A coefficient for each variable id.' }),
  min: Type.Optional(nullable(numeric())),
  max: Type.Optional(nullable(numeric())),
  equal: Type.Optional(numeric()),
});

export const linearSchema = closed(
  {
    $schema: Type.Optional(Type.String()),
    kind: Type.Literal('linear'),
    sense: Type.Optional(oneOf(['min', 'max'], { default: 'min' })),
    variables: Type.Array(variable),
    objective: Type.Optional(byId(numeric(), { description: 'A coefficient for each variable id.' })),
    offset: Type.Optional(numeric({ default: 0 })),
    constraints: Type.Optional(Type.Array(constraint)),
  },
  { description: 'An integer or mixed-integer linear program.' },
);

export const linearSolutionSchema = closed({ values: byId(numeric()) });

export type LinearVariable = Static<typeof variable>;
export type LinearConstraint = Static<typeof constraint>;
export type LinearProblem = Static<typeof linearSchema>;
export type LinearSolution = Static<typeof linearSolutionSchema>;
