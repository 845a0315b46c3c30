import type { AssignmentProblem, LinearProblem, StaffingProblem, StaffingSolution } from '@primalq/problems';
import { Random } from '@primalq/solver';
import { shiftCoverProblem } from './shift-cover';

function randomFor(seed: number) {
  return new Random(Math.imul(seed, 0x85ebca6b));
}

function listOf<Item>(length: number, make: (position: number) => Item): Item[] {
  return Array.from({ length }, (_, position) => make(position));
}

/** A day that wraps round midnight, with a shift of 8 periods and a break starting in each period. */
export function cyclicShiftCover(seed: number): StaffingProblem {
  const random = randomFor(seed);
  const shifts = listOf(24, (start) => ({
    id: `from-${start}`,
    periods: [0, 1, 2, 3, 5, 6, 7].map((offset) => (start + offset) % 24),
    cost: random.between(70, 90),
  }));
  const partTime = listOf(24, (start) => ({
    id: `short-${start}`,
    start,
    length: 4,
    cost: random.between(45, 55),
  }));
  return {
    kind: 'staffing',
    cyclic: true,
    demand: listOf(24, () => random.between(1, 20)),
    shifts: [...shifts, ...partTime],
  };
}

export function softShiftCover(seed: number): StaffingProblem {
  return { ...shiftCoverProblem(seed), shortageCost: randomFor(seed).between(15, 60) };
}

/** Some shifts have a least or a greatest number of people, and costs have cents. */
export function limitedShiftCover(seed: number): StaffingProblem {
  const random = randomFor(seed);
  const problem = shiftCoverProblem(seed);
  const shifts = problem.shifts.map((shift) => ({
    ...shift,
    cost: `${shift.cost}.${random.between(10, 99)}`,
    min: random.next() < 0.1 ? 1 : 0,
    max: random.next() < 0.5 ? random.between(4, 10) : null,
  }));
  return { ...problem, shifts };
}

/** Shifts of 8 periods with the break at a random place, all at one cost: ties everywhere. */
export function equalCostShiftCover(seed: number): StaffingProblem {
  const random = randomFor(seed);
  const shifts = listOf(34, (position) => {
    const periods = listOf(8, (offset) => (position >> 1) + offset);
    return { id: `s${position}`, periods: periods.toSpliced(random.between(2, 5), 1) };
  });
  return { kind: 'staffing', demand: listOf(24, () => random.between(1, 20)), shifts };
}

/** Fills each period in turn with the shift that is cheapest by the period. For shifts that list their periods. */
export function greedyStaffing({ demand, shifts }: StaffingProblem): StaffingSolution {
  const missing = [...demand];
  const counts: Record<string, number> = {};
  const byRate = shifts.map(({ id, cost = 1, periods = [] }) => ({
    id,
    periods,
    rate: Number(cost) / periods.length,
  }));
  byRate.sort((a, b) => a.rate - b.rate);
  demand.forEach((_, period) => {
    const people = missing[period];
    const shift = byRate.find(({ periods }) => periods.includes(period));
    if (people <= 0 || shift === undefined) return;
    counts[shift.id] = (counts[shift.id] ?? 0) + people;
    for (const covered of shift.periods) missing[covered] -= people;
  });
  return { counts };
}

export function plainAssignment(seed: number, size: number): AssignmentProblem {
  const random = randomFor(seed);
  const agents = listOf(size, (agent) => ({ id: `a${agent}` }));
  const tasks = listOf(size, (task) => ({
    id: `t${task}`,
    options: agents.map(({ id }) => ({ agent: id, cost: random.between(1, 99) })),
  }));
  return { kind: 'assignment', agents, tasks };
}

/** Each agent has room for 80% of an even share of the loads. */
export function generalisedAssignment(
  seed: number,
  agentCount: number,
  taskCount: number,
): AssignmentProblem {
  const random = randomFor(seed);
  const tasks = listOf(taskCount, (task) => ({
    id: `t${task}`,
    options: listOf(agentCount, (agent) => ({
      agent: `a${agent}`,
      cost: random.between(10, 50),
      load: random.between(5, 25),
    })),
  }));
  const agents = listOf(agentCount, (agent) => {
    const total = tasks.reduce((sum, { options }) => sum + options[agent].load, 0);
    return { id: `a${agent}`, capacity: Math.ceil((0.8 * total) / agentCount) };
  });
  return { kind: 'assignment', agents, tasks };
}

/** Weighted tardiness on one machine, with a binary for each job and start time. */
export function timeIndexedSequencing(seed: number, jobCount: number): LinearProblem {
  const random = randomFor(seed);
  const durations = listOf(jobCount, () => random.between(1, 4));
  const horizon = durations.reduce((sum, duration) => sum + duration);
  const starts = durations.flatMap((duration, job) => {
    const [due, weight] = [random.between(duration, horizon >> 1), random.between(1, 9)];
    return listOf(horizon - duration + 1, (time) => {
      const cost = weight * Math.max(0, time + duration - due);
      return { id: `j${job}@${time}`, job, time, end: time + duration, cost };
    });
  });
  const sumOf = (chosen: typeof starts) => Object.fromEntries(chosen.map(({ id }) => [id, 1]));
  return {
    kind: 'linear',
    variables: starts.map(({ id }) => ({ id, type: 'binary' })),
    objective: Object.fromEntries(starts.map(({ id, cost }) => [id, cost])),
    constraints: [
      ...listOf(jobCount, (own) => ({ terms: sumOf(starts.filter(({ job }) => job === own)), equal: 1 })),
      ...listOf(horizon, (now) => ({
        terms: sumOf(starts.filter(({ time, end }) => time <= now && now < end)),
        max: 1,
      })),
    ],
  };
}
