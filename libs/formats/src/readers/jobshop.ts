import { DEFAULT_LIMITS, type InputLimits, type Task, type TasksProblem } from '@primalq/problems';
import { faultAt, LineReader, NumberReader, opensWell, startsWithNumber } from './number-lines';

export type Operation = Pick<Task, 'duration' | 'uses' | 'modes'>;

export interface ShopSize {
  readonly jobs: number;
  readonly machines: number;
}

/** Few enough that a fault further down is reported by line, as a fault of this format. */
export const JOBS_THAT_TELL_A_FORMAT = 2;
/** Taillard's header goes on with two seeds and two bounds. */
const TAILLARD_EXTRAS = 4;

/**
 * JSPLIB: a line for each job, of pairs "machine duration", with machines counted from 0.
 * Taillard: a table of durations and then one of machines, counted from 1, with a row for each job.
 */
export function readJobShop(text: string, limits: InputLimits = DEFAULT_LIMITS): TasksProblem {
  const lines = new LineReader(text);
  const size = readShopSize(lines.takeNumbers('the numbers of jobs and machines'), limits);
  const isTaillard = hasTaillardLayout(lines, size);
  const jobs = isTaillard
    ? readTaillardTables(lines, size, limits)
    : readJobs(lines, size, limits, (numbers) => readPairs(numbers, size));
  // OR-Library closes each instance with a rule of plus signs.
  while (lines.peek()?.words[0].startsWith('+')) lines.take('the end');
  lines.expectEnd(`the last of ${size.jobs} jobs; a file holds one instance`);
  return shopProblem(jobs, size, isTaillard ? 1 : 0);
}

export function looksLikeJobShop(text: string): boolean {
  return opensWell(text, (lines) => {
    const header = lines.takeNumbers('the header');
    const size = readShopSize(header, DEFAULT_LIMITS);
    if (header.remaining !== 0 && header.remaining !== TAILLARD_EXTRAS) return false;
    const isTaillard = hasTaillardLayout(lines, size);
    for (let job = 0; job < Math.min(size.jobs, JOBS_THAT_TELL_A_FORMAT); job++) {
      const numbers = lines.takeNumbers('a job');
      if (isTaillard) readRow(numbers, size, 'a duration');
      else readPairs(numbers, size);
    }
    return true;
  });
}

export function readShopSize(header: NumberReader, limits: InputLimits): ShopSize {
  return {
    jobs: header.next('the number of jobs', 1, limits.tasks),
    machines: header.next('the number of machines', 1, limits.tasks),
  };
}

export function readJobs<Item>(
  lines: LineReader,
  { jobs }: ShopSize,
  limits: InputLimits,
  readJob: (numbers: NumberReader) => Item[],
): Item[][] {
  let count = 0;
  return Array.from({ length: jobs }, (_, job) => {
    const line = lines.take(`job ${job + 1} of ${jobs}`);
    const operations = readJob(new NumberReader(line));
    count += operations.length;
    if (count > limits.tasks)
      throw faultAt(line, `there are more operations than the limit of ${limits.tasks}`);
    return operations;
  });
}

export function onMachine(machine: number, duration: number): Pick<Task, 'duration' | 'uses'> {
  return { duration, uses: { [`M${machine}`]: 1 } };
}

export function shopProblem(
  jobs: readonly Operation[][],
  size: ShopSize,
  firstMachine: number,
): TasksProblem {
  return {
    kind: 'tasks',
    objective: 'makespan',
    resources: Array.from({ length: size.machines }, (_, machine) => ({ id: `M${machine + firstMachine}` })),
    tasks: jobs.flatMap((operations, job) =>
      operations.map((operation, step): Task => {
        const task = { id: `J${job + 1}-O${step + 1}`, ...operation };
        return step === 0 ? task : { ...task, after: [`J${job + 1}-O${step}`] };
      }),
    ),
  };
}

/** Taillard's tables have headings, or else twice as many rows as there are jobs, of one number a machine. */
function hasTaillardLayout(lines: LineReader, { jobs, machines }: ShopSize): boolean {
  const first = lines.peek();
  if (first === undefined) return false;
  if (!startsWithNumber(first)) return /^times/i.test(first.words[0]);
  return first.words.length === machines && lines.hasMoreThan(jobs);
}

function readPairs(numbers: NumberReader, { machines }: ShopSize): Operation[] {
  const operations: Operation[] = [];
  // Some collections close each job with "-1 -1".
  const closing = numbers.line.words.slice(-2).join(' ') === '-1 -1' ? 2 : 0;
  while (numbers.remaining > closing) {
    const machine = numbers.next('a machine, counted from 0,', 0, machines - 1);
    operations.push(onMachine(machine, numbers.next(`the duration of operation ${operations.length + 1}`)));
  }
  return operations;
}

function readTaillardTables(lines: LineReader, size: ShopSize, limits: InputLimits): Operation[][] {
  const readTable = (heading: RegExp, meaning: string, least?: number, most?: number): number[][] => {
    if (heading.test(lines.peek()?.words[0] ?? '')) lines.take('the heading');
    return readJobs(lines, size, limits, (numbers) => readRow(numbers, size, meaning, least, most));
  };
  const durations = readTable(/^times/i, 'a duration');
  const machines = readTable(/^machines/i, 'a machine, counted from 1,', 1, size.machines);
  return machines.map((route, job) => route.map((machine, step) => onMachine(machine, durations[job][step])));
}

function readRow(
  numbers: NumberReader,
  size: ShopSize,
  meaning: string,
  least?: number,
  most?: number,
): number[] {
  const row = Array.from({ length: size.machines }, () => numbers.next(meaning, least, most));
  numbers.expectEnd(`one number for each of ${size.machines} machines`);
  return row;
}
