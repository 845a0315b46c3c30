import { fieldsOf, type Layout, otherColumns, PROBLEM_FIELD } from '../layout';
import { settingsOf } from '../settings';
import type { SheetRow } from '../sheet';
import type { Column } from '../table';
import { TASK_LIST } from '../tasks/layouts';
import { looksNumeric, Vocabulary } from '../words';

const TASK = 'Task, tasks, task name, task id, job, jobs, order, project, customer, item, activity, role';
const AGENT =
  'Agent, agents, worker, workers, person, people, employee, staff, assignee, technician, driver, vehicle, team, machine, machines';
const COST = 'Cost, costs, price, distance';
const PROFIT = 'Profit, profits, score, scores, benefit, value, preference, preferences, revenue, rating';
const LOAD = 'Load, loads, effort, size, workload, weight, hours, minutes, time';
const CAPACITY = 'Capacity, max tasks, max load, max hours, available, available hours, limit';
const UNASSIGNED = 'Unassigned cost, unassigned, cost if unassigned, penalty';

export const MATRIX_WORDS = new Vocabulary({
  task: TASK,
  agent: AGENT,
  cost: COST,
  profit: PROFIT,
  load: LOAD,
  capacity: CAPACITY,
  unassignedCost: UNASSIGNED,
});

export const OPTION_LIST: Layout = {
  name: 'list of costs',
  fields: fieldsOf({ ...MATRIX_WORDS.spellings, agent: `${AGENT}, resource, name` }),
  required: [['task'], ['agent'], ['cost', 'profit']],
};

export const AGENT_LIST: Layout = {
  name: 'list of agents',
  fields: fieldsOf({ agent: `${AGENT}, name`, capacity: `${CAPACITY}, hours` }),
  required: [['agent'], ['capacity']],
};

export const LOAD_LIST: Layout = {
  name: 'list of tasks to assign',
  fields: fieldsOf({ task: TASK, load: LOAD, unassignedCost: UNASSIGNED }),
  required: [['task'], ['load', 'unassignedCost']],
};

/** Tasks down the side and agents across the top, or the other way round. */
export const MATRIX: Layout = {
  name: 'table of costs',
  fields: fieldsOf({ ...MATRIX_WORDS.spellings, agent: `${AGENT}, name` }),
  required: [],
  fits: isMatrix,
};

export const ASSIGNMENT_SETTINGS = settingsOf({
  sense: 'Objective, sense, goal',
  capacity: 'Default capacity, capacity of each',
});

/** A cell that forbids a pair. */
export const FORBIDDEN = /^([-–—x×]|no|n\/?a|none|inf(inity)?|∞)?$/i;
/** Columns of a task list, which a table of costs does not have for agents. */
const NOT_AN_AGENT = /^(priority|quantity|qty|budget|start|end|finish|progress)$/i;

/** The column of names. Its heading may be blank, so it is found from the rows. */
export function namesColumn(columns: readonly Column[], cells: readonly unknown[]): Column | undefined {
  const named = columns.find(({ field }) => field === 'task' || field === 'agent');
  return named ?? columns.find(({ index, field }) => field !== PROBLEM_FIELD && (cells[index] ?? '') !== '');
}

function isMatrix(columns: readonly Column[], rowsBelow: readonly SheetRow[]): boolean {
  const names = namesColumn(columns, rowsBelow[0]?.cells ?? []);
  if (names === undefined || rowsBelow.length === 0) return false;
  const others = otherColumns(columns).filter((column) => column !== names);
  const isCorner = names.heading === '' || names.field !== undefined || cornerWords(names.heading).length > 0;
  const isOfTaskList = ({ heading }: Column): boolean =>
    NOT_AN_AGENT.test(heading) ||
    ['duration', 'after', 'due', 'deadline', 'release'].includes(TASK_LIST.fields.meaningOf(heading) ?? '');
  const numbered = others.filter(
    ({ index }) =>
      looksNumeric(rowsBelow[0].cells[index] ?? '') ||
      FORBIDDEN.test(String(rowsBelow[0].cells[index] ?? '')),
  );
  const hasCosts = others.some(({ index }) =>
    rowsBelow.some(({ cells }) => looksNumeric(cells[index] ?? '')),
  );
  return (
    isCorner &&
    hasCosts &&
    numbered.length >= 2 &&
    numbered.length * 2 > others.length &&
    !others.some(isOfTaskList)
  );
}

/** The meanings in a corner such as `Task \ Agent` or a title such as `Hours needed`, in order. */
export function cornerWords(text: string): (keyof typeof MATRIX_WORDS.spellings)[] {
  return (text.match(/\p{L}+/gu) ?? []).flatMap((word) => MATRIX_WORDS.meaningOf(word) ?? []);
}
