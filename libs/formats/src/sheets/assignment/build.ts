import { type AssignmentProblem, InputError, type Numeric, quote, type Sense } from '@primalq/problems';
import { type Grid, gridOf, transposed } from '../grid';
import { Names } from '../names';
import { compact, filledDown, type Part, type Reading, readEach, type SheetKind } from '../reading';
import type { Column, Entry } from '../table';
import type { Value } from '../value';
import { looksNumeric, Vocabulary } from '../words';
import {
  AGENT_LIST,
  ASSIGNMENT_SETTINGS,
  cornerWords,
  FORBIDDEN,
  LOAD_LIST,
  MATRIX,
  MATRIX_WORDS,
  namesColumn,
  OPTION_LIST,
} from './layouts';

const SENSES = new Vocabulary<Sense>({
  min: 'min, minimise, minimize, minimum, cost, minimise cost, minimize cost',
  max: 'max, maximise, maximize, maximum, profit, maximise profit, maximize profit',
});

export const assignmentSheets: SheetKind = {
  layouts: [OPTION_LIST, MATRIX, AGENT_LIST, LOAD_LIST],
  settings: ASSIGNMENT_SETTINGS,
  build: (reading) => new AssignmentBuilder(reading).build(),
};

type Agent = AssignmentProblem['agents'][number];
type Option = AssignmentProblem['tasks'][number]['options'][number];

interface TaskDraft {
  readonly name: Value;
  readonly options: Map<Agent, Option>;
  load?: Numeric;
  unassignedCost?: Numeric;
}

/** Sets a figure that several rows may repeat, and must then agree on. */
function agree<Key extends string>(item: { [K in Key]?: Numeric }, key: Key, value: Value | undefined): void {
  if (value === undefined) return;
  item[key] ??= value.number();
  if (item[key] !== value.number()) value.fail(`an earlier row gives ${item[key]}`);
}

class AssignmentBuilder {
  private readonly agents = new Names<Agent>('agent');
  private readonly tasks = new Names<TaskDraft>('task');
  private sense: Sense | undefined;

  constructor(private readonly reading: Reading) {}

  build(): AssignmentProblem {
    const { reading } = this;
    const [agentRows, taskRows] = [reading.entries(AGENT_LIST), reading.entries(LOAD_LIST)];
    readEach(agentRows, (entry) => {
      const name = entry.need('agent');
      agree(
        this.agents.declare(name, reading.from(entry, { id: name.text })),
        'capacity',
        entry.get('capacity'),
      );
    });
    this.readOptions(reading.entries(OPTION_LIST));
    this.readMatrices(reading.parts(MATRIX).filter(({ entries }) => entries.length > 0));
    if (this.tasks.isEmpty) {
      throw InputError.at(
        '',
        'there are no costs: give the columns Task, Agent, Cost, or a table of tasks by agents',
      );
    }
    readEach(taskRows, (entry) => {
      const task = this.tasks.need(entry.need('task'));
      agree(task, 'load', entry.get('load'));
      agree(task, 'unassignedCost', entry.get('unassignedCost'));
    });

    const capacity = reading.get('capacity')?.number();
    for (const agent of this.agents.items) if (capacity !== undefined) agent.capacity ??= capacity;
    const tasks = this.tasks.items.map(({ name, options, load, unassignedCost }) =>
      reading.from(name, {
        id: name.text,
        options: Array.from(options.values(), (option) => compact({ ...option, load: option.load ?? load })),
        ...compact({ unassignedCost }),
      }),
    );
    const agents = this.agents.items;
    if (
      agents.every((agent) => agent.capacity === undefined) &&
      (tasks.length > agents.length ||
        tasks.some(({ options }) => options.some(({ load }) => load !== undefined)))
    ) {
      this.tasks.items[0].name.table.file.warnings.add(
        '',
        'no agent has a capacity, so each has one of 1; add a Capacity row or column',
      );
    }
    return {
      kind: 'assignment',
      ...compact({ sense: reading.get('sense')?.oneOf(SENSES) ?? this.sense }),
      agents,
      tasks,
    };
  }

  private task(name: Value): TaskDraft {
    return this.tasks.mention(name, () => ({ name, options: new Map() }));
  }

  private agent(name: Value): Agent {
    return this.agents.mention(name, (id) => {
      if (this.reading.parts(AGENT_LIST).length > 0) name.warn(`the list has ${this.agents.unknown(id)}`);
      return this.reading.from(name, { id });
    });
  }

  private offer(task: TaskDraft, agent: Agent, cost: Value | undefined, load?: Value): void {
    if (cost === undefined || FORBIDDEN.test(cost.text)) return;
    if (task.options.has(agent))
      cost.fail(`${quote(task.name.text)} already has a cost for ${quote(agent.id)}`);
    task.options.set(agent, { agent: agent.id, cost: cost.number(), load: load?.number() });
  }

  private readOptions(entries: readonly Entry[]): void {
    const [taskNames, agentNames] = [filledDown(entries, 'task'), filledDown(entries, 'agent')];
    readEach(entries.entries(), ([at, entry]) => {
      const { table } = entry;
      if (table.has('cost') && table.has('profit')) {
        table
          .heading(table.columnsFor('profit')[0])
          .fail('there is a cost column too; keep the one to optimise');
      }
      if (table.has('profit')) this.sense = 'max';
      const task = this.task(taskNames[at] ?? entry.need('task'));
      agree(task, 'unassignedCost', entry.get('unassignedCost'));
      const field = table.has('profit') ? 'profit' : 'cost';
      if (entry.get('agent') === undefined && entry.get(field) === undefined) return;
      const agent = this.agent(agentNames[at] ?? entry.need('agent'));
      agree(agent, 'capacity', entry.get('capacity'));
      if (entry.placeOf(field).text === '') entry.need(field);
      this.offer(task, agent, entry.get(field), entry.get('load'));
    });
  }

  /** Beside a table of costs, one whose title or corner says `Load` or `Hours` holds loads. */
  private readMatrices(parts: readonly Part[]): void {
    const matrices = parts.map(({ table, entries }) => {
      const corner = namesColumn(table.columns, entries[0].row.cells) ?? table.columns[0];
      const words = [...cornerWords(corner.heading), ...cornerWords(table.title)];
      const isProfit = words.includes('profit') && !words.includes('cost');
      return {
        grid: gridOf(table, entries, corner, (text) => looksNumeric(text) || FORBIDDEN.test(text)),
        corner,
        isProfit,
        isLoad: words.includes('load') && !words.includes('cost') && !isProfit,
      };
    });
    const hasCosts = !this.tasks.isEmpty || matrices.some(({ isLoad }) => !isLoad);
    for (const holdsLoads of [false, true]) {
      for (const { grid, corner, isLoad, isProfit } of matrices) {
        if ((isLoad && hasCosts) !== holdsLoads) continue;
        if (isProfit) this.sense = 'max';
        this.readMatrix(this.hasTasksDown(grid, corner) ? grid : transposed(grid), holdsLoads);
      }
    }
  }

  private hasTasksDown({ table, down, across }: Grid, corner: Column): boolean {
    const says = (names: readonly Value[], side: 'task' | 'agent'): boolean =>
      names.some(({ text }) => {
        const meaning = MATRIX_WORDS.meaningOf(text);
        // A capacity stands beside the tasks' names, and a load beside the agents'.
        if (side === 'task') return this.tasks.has(text) || meaning === 'capacity';
        return this.agents.has(text) || meaning === 'load' || meaning === 'unassignedCost';
      });
    const sideIn = (text: string): string | undefined =>
      cornerWords(text).find((word) => word === 'task' || word === 'agent');
    const stated = sideIn(corner.heading) ?? corner.field;
    if (stated === 'task' || stated === 'agent') return stated === 'task';
    if (says(down, 'task') || says(across, 'agent')) return true;
    if (says(down, 'agent') || says(across, 'task')) return false;
    const [downSide, acrossSide] = [down, across].map((names) => sideIn(names[0]?.text ?? ''));
    if ((downSide ?? acrossSide) !== undefined) return downSide === 'task' || acrossSide === 'agent';
    const isTasksDown = down.length <= across.length;
    table
      .heading(corner)
      .warn(
        `the rows are taken as ${isTasksDown ? 'tasks' : 'agents'}; write Task or Agent here to say which they are`,
      );
    return isTasksDown;
  }

  private readMatrix(grid: Grid, holdsLoads: boolean): void {
    const columns = grid.across.map((name) => {
      const meaning = MATRIX_WORDS.meaningOf(name.text);
      if (meaning === 'load' || meaning === 'unassignedCost') return meaning;
      return holdsLoads ? this.agents.need(name) : this.agent(name);
    });
    readEach(grid.down.entries(), ([row, name]) => {
      const isCapacity = MATRIX_WORDS.meaningOf(name.text) === 'capacity';
      const task = isCapacity ? undefined : holdsLoads ? this.tasks.need(name) : this.task(name);
      columns.forEach((agent, column) => {
        const cell = grid.at(row, column);
        if (agent === 'load' && task && cell === undefined)
          name.warn('the task has no load, so it has one of 1');
        if (cell === undefined) return;
        if (typeof agent === 'string') task && agree(task, agent, cell);
        else if (task === undefined) agree(agent, 'capacity', cell);
        else if (!holdsLoads) this.offer(task, agent, cell);
        else if (task.options.has(agent)) agree(task.options.get(agent) as Option, 'load', cell);
      });
    });
  }
}
