import type { Context } from '../standing';
import type { Budgets } from './budgets';
import type { Precedences } from './precedences';
import { ANY_MODE } from './serial-scheduler';

/** The lower a task's key, the sooner it is placed. */
type Rule = (task: number) => number;

/** The dispatching rules that suit the problem, the most promising first. */
export function dispatchingRules(context: Context, precedences: Precedences): Rule[] {
  const { model, objective, times } = context;
  const { head, tail, latestEnd } = times;
  const { horizon, tasks, familyCount } = model.problem;
  const hasDeadline = (task: number): boolean => tasks[task].deadline < horizon;

  const latestForDeadline: Rule = (task) => latestEnd[task] - model.shortest[task];
  const latestForDue: Rule = (task) =>
    Math.min(-tail[task], objective.mostScore + horizon) - model.shortest[task];
  const rules: Rule[] = [latestForDue, (task) => head[task] + latestForDue(task), (task) => head[task]];
  if (!objective.isMaximum) {
    const ratio = workPerWeight(context, precedences);
    const byRatio: Rule = (task) => ratio[task];
    rules.splice(model.problem.objective === 'weightedCompletion' ? 0 : 1, 0, byRatio);
    // Where not all can be on time, tasks that cost little for their work give way, a little or a lot.
    const finite = ratio.filter(Number.isFinite);
    const meanRatio = finite.reduce((sum, own) => sum + own, 0) / finite.length || 1;
    const span =
      model.shortest.reduce((sum, duration) => sum + duration, 1) / Math.max(1, model.resources.length);
    for (const share of [0.02, 0.15]) {
      rules.push((task) => head[task] + latestForDue(task) + (share * span * ratio[task]) / meanRatio);
    }
  }
  if (model.resources.some(({ setups }) => setups.length > 0)) {
    const meanDuration = model.shortest.reduce((sum, duration) => sum + duration, 1) / tasks.length;
    for (const tasksInBatch of [4, 32, tasks.length]) {
      const period: Rule = (task) => Math.floor(latestForDue(task) / (tasksInBatch * meanDuration));
      rules.push((task) => period(task) * (familyCount + 1) + tasks[task].family);
    }
  }
  if (tasks.some((_, task) => hasDeadline(task))) rules.unshift(latestForDeadline);
  return rules;
}

/** Smith's ratio of the most pressing task that each task leads to, with the work before that one counted in. */
function workPerWeight({ model, objective }: Context, { after }: Precedences): Float64Array {
  const chainWork = model.shortest.slice();
  for (const task of model.order) {
    for (let at = after.first[task]; at < after.first[task + 1]; at++) {
      const next = after.tasks[at];
      chainWork[next] = Math.max(chainWork[next], chainWork[task] + model.shortest[next]);
    }
  }
  const ratio = chainWork.map((work, task) =>
    objective.weight[task] === 0 ? Infinity : work / objective.weight[task],
  );
  for (const task of model.order.toReversed()) {
    for (let at = after.first[task]; at < after.first[task + 1]; at++) {
      ratio[task] = Math.min(ratio[task], ratio[after.tasks[at]]);
    }
  }
  return ratio;
}

/** The rule's task list. A task under a maximum lag comes as soon as it can, which keeps repairs short. */
export function listByRule({ model }: Context, precedences: Precedences, rule: Rule): Int32Array {
  const isTied = new Uint8Array(model.taskCount);
  for (const { to, maxLag } of model.links) if (maxLag < Infinity) isTied[to] = 1;
  return precedences.sort(new Int32Array(model.taskCount), (task) => (isTied[task] ? Infinity : -rule(task)));
}

/** For each task the mode that is easiest on the budgets, or any mode where they do not differ. */
export function thriftyModes({ model }: Context, budgets: Budgets): Int32Array {
  return new Int32Array(model.taskCount).map((_, task) => {
    let thriftiest = model.firstMode[task];
    let doModesDiffer = false;
    for (let mode = thriftiest + 1; mode < model.firstMode[task + 1]; mode++) {
      const saving = budgets.strainOf(thriftiest) - budgets.strainOf(mode);
      doModesDiffer ||= saving !== 0;
      if (saving > 0) thriftiest = mode;
    }
    return doModesDiffer ? thriftiest : ANY_MODE;
  });
}
