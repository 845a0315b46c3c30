import { type Fault, InputError, TooLargeError } from '@primalq/problems';
import { runTask, type TaskInput, type TaskName } from './tasks';

/** An error loses its class between threads, so bad input travels as a value. */
export type TaskReply =
  { readonly output: unknown } | { readonly faults: readonly Fault[]; readonly isTooLarge: boolean };

export async function handle({
  name,
  input,
}: {
  name: TaskName;
  input: TaskInput<TaskName>;
}): Promise<TaskReply> {
  try {
    return { output: await runTask(name, input) };
  } catch (error) {
    if (error instanceof InputError)
      return { faults: error.faults, isTooLarge: error instanceof TooLargeError };
    throw error;
  }
}
