import type { StaffingProblem, Task, TasksProblem } from '@primalq/problems';
import { Random } from '@primalq/solver';

const HOURS = 24;

/** One day of a call centre: demand that peaks at noon, and shifts of 4, 6 and 8 hours, the longer with a break. */
export function callCentreDay(seed: number): StaffingProblem {
  const random = new Random(seed);
  const demand = Array.from({ length: HOURS }, (_, hour) => 14 - Math.abs(hour - 12) + random.between(0, 5));
  const shifts = [4, 6, 8].flatMap((span) =>
    Array.from({ length: HOURS - span + 1 }, (_, start) => {
      const periods = Array.from({ length: span }, (_, offset) => start + offset);
      if (span > 4) periods.splice(span / 2, 1);
      return { id: `${start}:00 for ${span} h`, periods, cost: 20 * periods.length + random.between(10, 30) };
    }),
  );
  return { kind: 'staffing', demand, shifts };
}

/** Orders that each visit every machine, in a sequence of their own. */
export function jobShop(orders: number, machines: readonly string[], longest: number): TasksProblem {
  const random = new Random(orders);
  const tasks = Array.from({ length: orders }, (_, order): Task[] => {
    const unvisited = [...machines];
    const route = machines.map(() => unvisited.splice(random.between(0, unvisited.length - 1), 1)[0]);
    const idOf = (step: number): string => `order ${order + 1}, step ${step + 1}`;
    return route.map((machine, step) => ({
      id: idOf(step),
      duration: random.between(1, longest),
      uses: { [machine]: 1 },
      after: step === 0 ? [] : [idOf(step - 1)],
    }));
  });
  return { kind: 'tasks', resources: machines.map((id) => ({ id })), tasks: tasks.flat() };
}
