import { type Static, Type } from '@sinclair/typebox';
import { byId, closed, numeric, oneOf, whole } from '../input/schema-parts';

/** Four times of this size add up to a safe integer, so arithmetic on times never rounds. */
export const MAX_TIME = 2e15;

export const TASK_OBJECTIVES = [
  'makespan',
  'weightedTardiness',
  'weightedCompletion',
  'maxLateness',
  'tardyTasks',
] as const;

const span = { minimum: 0, maximum: MAX_TIME };
const uses = byId(whole({ minimum: 0 }), { description: 'Units of each resource, by its id.' });

const setup = closed({
  from: Type.String({ description: 'The family of the task before.' }),
  to: Type.String({ description: 'The family of the task that directly follows.' }),
  duration: whole(span),
});

const resource = closed({
  id: Type.String(),
  capacity: Type.Optional(whole({ ...span, default: 1 })),
  renewable: Type.Optional(
    Type.Boolean({ default: true, description: 'False makes the capacity a budget for all tasks together.' }),
  ),
  unavailable: Type.Optional(
    Type.Array(Type.Array(whole(span), { minItems: 2, maxItems: 2 }), {
      description: 'Windows [from, to) in which no task can use the resource.',
    }),
  ),
  setups: Type.Optional(
    Type.Array(setup, { description: 'Least gaps between consecutive tasks, on a resource of capacity 1.' }),
  ),
});

const link = closed({
  task: Type.String(),
  minLag: Type.Optional(
    whole({ default: 0, description: "Least time from that task's end to this one's start." }),
  ),
  maxLag: Type.Optional(whole({ description: "Most time from that task's end to this one's start." })),
});

const mode = closed({
  duration: Type.Optional(whole({ ...span, description: "Defaults to the task's." })),
  uses: Type.Optional(uses),
});

const task = closed({
  id: Type.String(),
  duration: Type.Optional(whole(span)),
  uses: Type.Optional(uses),
  modes: Type.Optional(
    Type.Array(mode, {
      minItems: 1,
      description: "Ways to do the task. Each inherits the task's duration and uses, and may override them.",
    }),
  ),
  after: Type.Optional(Type.Array(Type.Union([Type.String(), link]))),
  release: Type.Optional(whole({ ...span, default: 0, description: 'The earliest start.' })),
  due: Type.Optional(
    whole({ minimum: -MAX_TIME, maximum: MAX_TIME, description: 'The task is late if it ends after this.' }),
  ),
  deadline: Type.Optional(whole({ description: 'The latest end.' })),
  weight: Type.Optional(numeric({ default: 1 })),
  family: Type.Optional(Type.String({ description: 'Chooses the setup times.' })),
});

const calendar = closed({
  origin: Type.String({ description: 'Time 0, in ISO 8601.' }),
  unit: oneOf(['minute', 'hour', 'day']),
  timeZone: Type.Optional(Type.String({ description: 'An IANA name, such as Europe/Paris.' })),
});

export const tasksSchema = closed(
  {
    $schema: Type.Optional(Type.String()),
    kind: Type.Literal('tasks'),
    objective: Type.Optional(oneOf(TASK_OBJECTIVES, { default: 'makespan' })),
    resources: Type.Optional(Type.Array(resource)),
    tasks: Type.Array(task),
    calendar: Type.Optional(calendar),
  },
  { description: 'When to do each task, and in which mode.' },
);

const scheduledTask = closed({
  task: Type.String(),
  start: whole(),
  end: Type.Optional(whole()),
  mode: Type.Optional(whole({ minimum: 0, default: 0, description: "A position in the task's modes." })),
  uses: Type.Optional(uses),
  startTime: Type.Optional(Type.String({ description: 'The start on the calendar, in ISO 8601.' })),
  endTime: Type.Optional(Type.String()),
});

export const tasksSolutionSchema = closed({ schedule: Type.Array(scheduledTask) });

export type TaskObjective = (typeof TASK_OBJECTIVES)[number];
export type TaskResource = Static<typeof resource>;
export type TaskMode = Static<typeof mode>;
export type Task = Static<typeof task>;
export type TaskCalendar = Static<typeof calendar>;
export type TasksProblem = Static<typeof tasksSchema>;
/** A result's entries have `end`, `mode` and `uses`; a user's may leave them out. */
export type ScheduledTask = Static<typeof scheduledTask>;
export type TasksSolution = Static<typeof tasksSolutionSchema>;
