import { hasInstances, INSTANCES } from './instances';

/** `describe`, for tests that read the public instances. Without them it says that it skipped. */
export function describeWithInstances(name: string, tests: () => void): void {
  if (hasInstances) {
    describe(name, tests);
    return;
  }
  process.stderr.write(`Skipped "${name}": no instances in ${INSTANCES}. Set PRIMALQ_INSTANCES to run it.\n`);
  it.todo(name);
}
