import {
  DEFAULT_LIMITS,
  type InputLimits,
  quote,
  type TaskMode,
  type TaskResource,
  type TasksProblem,
} from '@primalq/problems';
import { faultAt, type Line, LineReader, NumberReader } from './number-lines';

interface Job {
  readonly modeCount: number;
  readonly after: string[];
}

/** The ids that a column of requests stands for: two, where a resource is both renewable and a budget. */
type Column = readonly Omit<TaskResource, 'capacity'>[];

/** PSPLIB's single-mode and multi-mode projects. Tasks keep their numbers as ids, the two dummies included. */
export function readPsplib(text: string, limits: InputLimits = DEFAULT_LIMITS): TasksProblem {
  const lines = new LineReader(text);
  const jobCount = readField(lines, /^jobs\b/i, 'the number of jobs').next(
    'the number of jobs',
    1,
    limits.tasks,
  );
  const release = readRelease(lines);
  const jobs = readPrecedences(lines, jobCount, limits);

  skipTo(lines, /^REQUESTS\/DURATIONS/i, 'REQUESTS/DURATIONS');
  const columns = readColumns(lines.take('the heading of the requests'));
  const tasks = jobs.map(({ modeCount, after }, index) => {
    const modes = readModes(lines, index + 1, modeCount, columns);
    return {
      id: String(index + 1),
      ...(modes.length === 1 ? modes[0] : { modes }),
      ...(after.length > 0 && { after }),
      ...(release > 0 && { release }),
    };
  });

  skipTo(lines, /^RESOURCE ?AVAILABILITIES/i, 'RESOURCEAVAILABILITIES');
  if (columns.length === 0) return { kind: 'tasks', objective: 'makespan', tasks };
  const capacities = lines.takeNumbers('the capacities');
  const resources = columns.flatMap((column) => {
    const capacity = capacities.next(`the capacity of ${column[0].id}`);
    return column.map((resource) => ({ ...resource, capacity }));
  });
  capacities.expectEnd(`${columns.length} capacities`);
  return { kind: 'tasks', objective: 'makespan', resources, tasks };
}

export function looksLikePsplib(text: string): boolean {
  return /^[ \t]*(jobs[ \t]+\(incl\. supersource|PRECEDENCE RELATIONS:)/m.test(text.slice(0, 4096));
}

/** Takes lines up to and including the one that matches. A line of numbers on the way is data left over. */
function skipTo(lines: LineReader, heading: RegExp, name: string): void {
  for (;;) {
    const line = lines.take(`the section ${name}`);
    if (heading.test(line.words.join(' '))) return;
    if (/^\d/.test(line.words[0]))
      throw faultAt(line, `expected the section ${name}, and found more numbers`);
  }
}

/** The value of a line "name : value". */
function readField(lines: LineReader, name: RegExp, meaning: string): NumberReader {
  let line = lines.take(meaning);
  while (!name.test(line.words[0])) line = lines.take(meaning);
  const value = line.words.join(' ').split(':').slice(1).join(':').trim();
  return new NumberReader({ ...line, words: value === '' ? [] : value.split(' ') });
}

/** Reads on to the precedences. The project's due date and tardiness cost play no part in the makespan. */
function readRelease(lines: LineReader): number {
  let release = 0;
  for (;;) {
    const heading = lines.take('the section PRECEDENCE RELATIONS').words.join(' ');
    if (/^PRECEDENCE RELATIONS/i.test(heading)) return release;
    if (!/^PROJECT INFORMATION/i.test(heading)) continue;
    const project = lines.takeNumbers("the project's information");
    project.next("the project's number");
    project.next("the project's number of jobs");
    release = project.next("the project's release date");
  }
}

function readPrecedences(lines: LineReader, jobCount: number, limits: InputLimits): Job[] {
  const predecessors = Array.from({ length: jobCount }, (): string[] => []);
  return predecessors.map((after, index) => {
    const job = index + 1;
    const numbers = lines.takeNumbers(`the successors of job ${job}`);
    expectNumber(numbers, 'job', job);
    const modeCount = numbers.next(`the number of modes of job ${job}`, 1, limits.variables);
    const successorCount = numbers.next(`the number of successors of job ${job}`, 0, jobCount);
    for (let read = 0; read < successorCount; read++) {
      predecessors[numbers.next(`a successor of job ${job}`, 1, jobCount) - 1].push(String(job));
    }
    numbers.expectEnd(`the ${successorCount} successors of job ${job}`);
    return { modeCount, after };
  });
}

/** From "jobnr. mode duration R 1 R 2 N 1". */
function readColumns(heading: Line): Column[] {
  const text = heading.words.join('');
  const names = /^jobnr\.?modedur(?:ation)?(.*)$/i.exec(text)?.[1];
  if (names === undefined || names.replace(/[RND]\d+/g, '') !== '') {
    const found = quote(heading.words.join(' '));
    throw faultAt(heading, `expected a heading such as "jobnr. mode duration R 1 N 1", not ${found}`);
  }
  return (names.match(/[RND]\d+/g) ?? []).map((id) => {
    if (id.startsWith('R')) return [{ id }];
    return id.startsWith('N')
      ? [{ id, renewable: false }]
      : [{ id }, { id: `${id}-total`, renewable: false }];
  });
}

function readModes(
  lines: LineReader,
  job: number,
  modeCount: number,
  columns: readonly Column[],
): TaskMode[] {
  const modes: TaskMode[] = [];
  for (let mode = 1; mode <= modeCount; mode++) {
    const numbers = lines.takeNumbers(`mode ${mode} of job ${job}`);
    if (mode === 1) expectNumber(numbers, 'job', job);
    expectNumber(numbers, 'mode', mode);
    const duration = numbers.next(`the duration of job ${job}`);
    const uses: Record<string, number> = {};
    for (const column of columns) {
      const amount = numbers.next(`job ${job}'s request for ${column[0].id}`);
      if (amount > 0) for (const { id } of column) uses[id] = amount;
    }
    numbers.expectEnd(`${columns.length} requests`);
    modes.push({ duration, uses });
  }
  return modes;
}

function expectNumber(numbers: NumberReader, noun: string, expected: number): void {
  const found = numbers.next(`the ${noun}'s number`);
  if (found !== expected) throw faultAt(numbers.line, `expected ${noun} ${expected}, not ${found}`);
}
