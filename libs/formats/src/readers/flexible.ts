import { DEFAULT_LIMITS, type InputLimits, type TasksProblem } from '@primalq/problems';
import {
  JOBS_THAT_TELL_A_FORMAT,
  type Operation,
  onMachine,
  readJobs,
  readShopSize,
  type ShopSize,
  shopProblem,
} from './jobshop';
import { LineReader, type NumberReader, opensWell } from './number-lines';

/**
 * FJSPLIB: a line for each job, with its number of operations and, for each of those, its number of machines
 * and that many pairs "machine duration". Machines count from 1. The header's third number is not needed.
 */
export function readFlexible(text: string, limits: InputLimits = DEFAULT_LIMITS): TasksProblem {
  const lines = new LineReader(text);
  const size = readShopSize(lines.takeNumbers('the numbers of jobs and machines'), limits);
  const jobs = readJobs(lines, size, limits, (numbers) => readJob(numbers, size));
  lines.expectEnd(`the last of ${size.jobs} jobs`);
  return shopProblem(jobs, size, 1);
}

export function looksLikeFlexible(text: string): boolean {
  return opensWell(text, (lines) => {
    const header = lines.takeNumbers('the header');
    const size = readShopSize(header, DEFAULT_LIMITS);
    const opening = { ...size, jobs: Math.min(size.jobs, JOBS_THAT_TELL_A_FORMAT) };
    readJobs(lines, opening, DEFAULT_LIMITS, (numbers) => readJob(numbers, size));
    return header.remaining <= 1;
  });
}

function readJob(numbers: NumberReader, { machines }: ShopSize): Operation[] {
  const count = numbers.next('the number of operations');
  const operations: Operation[] = [];
  for (let step = 1; step <= count; step++) {
    const choices = numbers.next(`the number of machines for operation ${step}`, 1, machines);
    const modes = Array.from({ length: choices }, () => {
      const machine = numbers.next(`a machine of operation ${step}, counted from 1,`, 1, machines);
      return onMachine(machine, numbers.next(`a duration of operation ${step}`));
    });
    operations.push(choices === 1 ? modes[0] : { modes });
  }
  numbers.expectEnd(`the job's ${count} operations`);
  return operations;
}
