import { fieldsOf, type Layout } from '../layout';
import { settingsOf } from '../settings';

const RESOURCE =
  'Resource, resources, resource name, resource names, machine, machines, work centre, work center, workstation, station, equipment';

export const TASK_LIST: Layout = {
  name: 'task list',
  fields: fieldsOf({
    task: 'Task, task name, tasks, activity, activity name, operation, op, name, description, task description',
    id: 'ID, task id, activity id, task no, task number, no, nr, number, #, wbs, ref, code',
    job: 'Job, job id, job name, job no, order, order no, work order',
    step: 'Step, sequence, seq, op no, operation no, operation number',
    duration:
      'Duration, dur, processing time, run time, time, length, hours, hrs, minutes, mins, days, weeks, estimate',
    resource: `${RESOURCE}, uses, assigned to, assignee, owner, who, person, worker, crew, team`,
    amount: 'Amount, units, demand, resource units, resource amount, usage',
    capacity: 'Capacity, resource capacity',
    after:
      'After, predecessors, predecessor, immediate predecessors, preds, pred, depends on, dependencies, dependency, depends, follows, prerequisites, preceded by, blocked by',
    before: 'Before, successors, successor',
    lag: 'Lag, min lag, wait',
    release:
      'Release, release date, release time, earliest start, earliest, not before, ready, available from, arrival',
    due: 'Due, due date, due time, due by, due at',
    deadline: 'Deadline, latest end, latest finish, finish by, must finish by',
    weight: 'Weight, importance, penalty',
    family: 'Family, setup family, setup group',
    mode: 'Mode, option, alternative',
  }),
  required: [['task', 'id', 'job', 'step'], ['duration']],
  lists: ['after', 'before', 'resource'],
};

export const RESOURCE_LIST: Layout = {
  name: 'list of resources',
  fields: fieldsOf({
    resource: `${RESOURCE}, name`,
    capacity: 'Capacity, units, max units, available, quantity, count, amount',
    renewable: 'Renewable',
    budget: 'Budget',
    unavailable: 'Unavailable, downtime, down, breaks, maintenance, closed',
  }),
  required: [['resource'], ['capacity', 'unavailable', 'budget', 'renewable']],
  lists: ['unavailable'],
};

export const SETUP_LIST: Layout = {
  name: 'list of setups',
  fields: fieldsOf({
    resource: RESOURCE,
    from: 'From, from family',
    to: 'To, to family',
    duration: 'Setup, setup time, changeover, changeover time, duration, time, hours, minutes',
  }),
  required: [['resource'], ['from'], ['to'], ['duration']],
};

export const TASK_SETTINGS = settingsOf({
  objective: 'Objective, goal, minimise, minimize',
  origin: 'Start, start date, start time, project start, origin',
  unit: 'Unit, units, time unit',
  timeZone: 'Time zone',
});
