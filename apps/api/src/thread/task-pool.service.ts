import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { InputError, TooLargeError } from '@primalq/problems';
import { Piscina } from 'piscina';
import type { TaskReply } from './main';
import type { TaskInput, TaskName, TaskOutput } from './tasks';

const THREAD_HEAP_MB = 2048;
const LONGEST_TASK_MS = 120_000;
const IDLE_MS = 60_000;

/** Runs parsing and exports in threads, under a cap on memory and time, so the API keeps answering. */
@Injectable()
export class TaskPool {
  readonly threads = Math.min(4, Math.max(2, availableParallelism()));
  private readonly pool = new Piscina({
    filename: join(__dirname, 'api-thread.js'),
    name: 'handle',
    minThreads: 1,
    maxThreads: this.threads,
    idleTimeout: IDLE_MS,
    resourceLimits: { maxOldGenerationSizeMb: THREAD_HEAP_MB, maxYoungGenerationSizeMb: 16 },
  });

  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), LONGEST_TASK_MS);
    let reply: TaskReply;
    try {
      reply = await this.pool.run({ name, input }, { signal: deadline.signal });
    } catch (error) {
      if (!deadline.signal.aborted && (error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY')
        throw error;
      const message = `this takes more than ${THREAD_HEAP_MB} MB or ${LONGEST_TASK_MS / 1000} s to process`;
      throw new TooLargeError([{ path: '', message }]);
    } finally {
      clearTimeout(timer);
    }
    if ('faults' in reply) throw new (reply.isTooLarge ? TooLargeError : InputError)(reply.faults);
    return reply.output as TaskOutput<Name>;
  }
}
