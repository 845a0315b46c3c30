import { TASK_OBJECTIVES, type Task, type TaskResource, type TasksProblem } from '@primalq/problems';
import { Random } from '../../random';

const FAMILIES = ['red', 'green', 'blue'];
const WEIGHTS = [0, 1, 2, 3, 0.1, '2.5', 1 / 3];

/** A problem in which each feature is on or off by lot, so that every combination turns up. */
export function randomProblem(seed: number, taskCount: number, longest = 3): TasksProblem {
  const random = new Random(seed);
  const chance = (share: number) => random.next() < share;
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)];
  const feature = (share: number) => (chance(0.4) ? () => chance(share) : () => false);
  const isShop = chance(0.15);
  const general = (share: number) => (isShop ? () => false : feature(share));
  const [hasModes, hasRelease, hasMinLag, isInstant] = [0.6, 0.4, 0.5, 0.2].map(feature);
  const [hasDeadline, hasMaxLag, hasWindow, hasSetups, hasBudget, looksAhead] = [
    0.3, 0.4, 0.7, 1, 1, 0.12,
  ].map(general);
  const span = Math.ceil((taskCount * longest) / 2);

  const resources = Array.from({ length: random.between(1, 3) }, (_, index): TaskResource => {
    const resource: TaskResource = {
      id: `r${index}`,
      capacity: isShop || chance(0.5) ? 1 : random.between(2, 4),
    };
    while (hasWindow() && (resource.unavailable?.length ?? 0) < 2) {
      const from = random.below(span);
      resource.unavailable = [...(resource.unavailable ?? []), [from, from + random.below(longest + 1)]];
    }
    if (resource.capacity === 1 && hasSetups()) {
      const pairs = FAMILIES.flatMap((from) =>
        FAMILIES.map((to) => ({ from, to, duration: random.below(2 * longest) })),
      );
      resource.setups = pairs.filter(() => chance(0.7));
    }
    return resource;
  });
  const budget = hasBudget()
    ? [{ id: '__proto__', renewable: false, capacity: random.between(taskCount, 2 * taskCount) }]
    : [];

  const randomMode = () => {
    const used = isShop ? [pick(resources)] : resources.filter(() => chance(0.65));
    const amounts = used.map(({ id, capacity = 1 }) => [
      id,
      random.between(1, capacity + (chance(0.01) ? 1 : 0)),
    ]);
    const uses = Object.fromEntries([...amounts, ...budget.map(({ id }) => [id, random.below(3)])]);
    return { duration: isInstant() ? 0 : random.between(1, longest), uses };
  };
  const tasks = Array.from({ length: taskCount }, (_, index): Task => {
    const task: Task = {
      id: `t${index}`,
      ...(hasModes() ? { modes: [randomMode(), randomMode()] } : randomMode()),
    };
    if (task.modes && !isShop && chance(0.2)) task.uses = { r0: 1 };
    const earlier = [...Array(index).keys()].filter((other) =>
      isShop ? other === index - 1 && chance(0.6) : chance(1 / taskCount),
    );
    task.after = earlier.map((other) => {
      const minLag = hasMinLag() ? random.between(isShop ? 0 : -longest, longest) : 0;
      if (hasMaxLag()) return { task: `t${other}`, minLag, maxLag: minLag + random.below(longest) };
      return minLag === 0 ? `t${other}` : { task: `t${other}`, minLag };
    });
    if (looksAhead())
      task.after.push({
        task: `t${random.between(index, taskCount - 1)}`,
        minLag: -random.below(4 * longest),
      });
    if (hasRelease()) task.release = random.below(span);
    if (hasDeadline()) task.deadline = random.between(longest, 2 * span);
    if (chance(0.8)) task.due = random.between(-1, span);
    if (chance(0.5)) task.weight = pick(WEIGHTS);
    if (chance(0.85)) task.family = pick(FAMILIES);
    return task;
  });
  return { kind: 'tasks', objective: pick(TASK_OBJECTIVES), resources: [...resources, ...budget], tasks };
}
