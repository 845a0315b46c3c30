import { type Static, Type } from '@sinclair/typebox';
import { byId, closed, nullable, numeric, oneOf } from '../input/schema-parts';

const agent = closed({ id: Type.String(), capacity: Type.Optional(numeric({ default: 1 })) });

const option = closed({
  agent: Type.String(),
  cost: numeric({ description: 'A profit, when the sense is max.' }),
  load: Type.Optional(
    numeric({ default: 1, description: "The part of the agent's capacity that it takes." }),
  ),
});

const task = closed({
  id: Type.String(),
  options: Type.Array(option),
  unassignedCost: Type.Optional(
    numeric({ description: 'Lets the task be left out, adding this to the objective.' }),
  ),
});

export const assignmentSchema = closed(
  {
    $schema: Type.Optional(Type.String()),
    kind: Type.Literal('assignment'),
    sense: Type.Optional(oneOf(['min', 'max'], { default: 'min' })),
    agents: Type.Array(agent),
    tasks: Type.Array(task),
  },
  { description: 'Each task to one agent.' },
);

export const assignmentSolutionSchema = closed({ assignments: byId(nullable(Type.String())) });

export type AssignmentProblem = Static<typeof assignmentSchema>;
export type AssignmentSolution = Static<typeof assignmentSolutionSchema>;
