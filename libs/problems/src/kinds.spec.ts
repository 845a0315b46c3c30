import fc from 'fast-check';
import { exact, kindOf, parseJson, validateProblem } from './index';

const violationsOf = (problem, solution) =>
  kindOf(problem).check(validateProblem(problem), solution).violations;

describe('the linear checker', () => {
  const problem = {
    kind: 'linear',
    variables: [
      { id: 'x', max: 5 },
      { id: 'b', type: 'binary' },
      { id: 's', min: 3, max: 4, semi: true },
      { id: 'c', type: 'continuous', max: 1 },
    ],
    constraints: [
      { id: 'tenths', terms: { x: 0.1, b: 0.2 }, max: 0.3 },
      { terms: { s: 1, b: -3 }, equal: 0 },
    ],
  };
  const values = { x: 1, b: 1, s: 3, c: 1.0000001 };

  it('passes a solution that only exact arithmetic and a continuous tolerance allow', () => {
    expect(violationsOf(problem, { values })).toEqual([]);
    expect(violationsOf(problem, { values: { ...values, b: 0, s: 0 } })).toEqual([]);
  });

  it.each([
    [{ x: -1 }, 'variable "x" is -1, below 0'],
    [{ x: 0.5 }, 'variable "x" is 0.5, not a whole number'],
    [{ b: 2 }, 'variable "b" is 2, not 0 or 1'],
    [{ s: 2 }, 'variable "s" is 2, below 3'],
    [{ c: 1.001 }, 'variable "c" is 1.001, above 1'],
    [{ x: 2 }, 'constraint "tenths" comes to 0.4, above 0.3'],
    [{ s: 4 }, 'constraints[1] comes to 1, above 0'],
  ])('catches %j', (change, violation) => {
    expect(violationsOf(problem, { values: { ...values, ...change } })).toContain(violation);
  });
});

it.each([
  [{ counts: { night: 1, day: 1 } }, 'period 0 has 1 people and needs 2'],
  [{ counts: { night: 4, day: 1 } }, 'shift "night" has 4 people, and takes a whole number: 0 to 3'],
  [{ counts: { night: 2, day: 1.5 } }, 'shift "day" has 1.5 people, and takes a whole number: 1 or more'],
  [{ counts: { night: 2 } }, 'shift "day" has 0 people, and takes a whole number: 1 or more'],
  [{ counts: { night: 2, day: 1, late: 0 } }, 'the problem has no shift "late"'],
  [{ counts: { night: 2, day: 1 }, coverage: [2, 1, 1] }, 'the coverage is not what the counts give'],
])('the staffing checker catches %j', (solution, violation) => {
  const shifts = [
    { id: 'night', start: 2, length: 2, max: 3 },
    { id: 'day', periods: [1], min: 1 },
  ];
  expect(violationsOf({ kind: 'staffing', demand: [2, 0, 1], cyclic: true, shifts }, solution)).toEqual([
    violation,
  ]);
});

it.each([
  [{ t: 'a', u: 'a' }, 'agent "a" carries 1.5, above its capacity of 1'],
  [{ t: 'b' }, 'task "t" has no option for agent "b"'],
  [{ t: null }, 'task "t" is left out and has no unassignedCost'],
  [{ t: 'a', v: 'a' }, 'the problem has no task "v"'],
])('the assignment checker catches %j', (assignments, violation) => {
  const tasks = [
    { id: 't', options: [{ agent: 'a', cost: 1 }] },
    { id: 'u', options: [{ agent: 'a', cost: 1, load: 0.5 }], unassignedCost: 9 },
  ];
  expect(
    violationsOf({ kind: 'assignment', agents: [{ id: 'a' }, { id: 'b' }], tasks }, { assignments }),
  ).toEqual([violation]);
});

const IDS = ['__proto__', 'constructor', ''];
const whole = (min, max) => fc.integer({ min, max });
const tenths = (min, max) => whole(min, max).map((value) => value / 10);
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });
const named = (fields) => fc.tuple(...IDS.map((id) => fields.map((own) => ({ id, ...own }))));
const terms = fc
  .tuple(...IDS.map((id) => fc.tuple(fc.constant(id), tenths(-20, 20))))
  .map(Object.fromEntries);
const sense = fc.constantFrom('min', 'max');

/** For each kind: tiny problems, the field of a solution, and the values that each id may have in it. */
const KINDS = {
  linear: {
    problems: some(
      {
        sense,
        offset: tenths(-9, 9),
        variables: named(
          some(
            {
              type: fc.constantFrom('integer', 'binary'),
              min: tenths(-10, 20),
              max: tenths(10, 30),
              semi: fc.boolean(),
            },
            ['max'],
          ),
        ),
        objective: terms,
        constraints: fc.array(some({ terms, min: tenths(-30, 5), max: tenths(0, 30) }, ['terms', 'max']), {
          maxLength: 2,
        }),
      },
      ['variables'],
    ),
    field: 'values',
    choices: [-1, 0, 1, 2, 3],
  },
  staffing: {
    problems: some(
      {
        demand: fc.array(whole(0, 2), { minLength: 3, maxLength: 3 }),
        cyclic: fc.constant(true),
        shifts: named(
          some(
            {
              start: whole(0, 2),
              length: whole(1, 3),
              cost: tenths(-5, 30),
              min: whole(0, 1),
              max: whole(1, 3),
            },
            ['start', 'length', 'max'],
          ),
        ),
        shortageCost: tenths(0, 30),
      },
      ['demand', 'cyclic', 'shifts'],
    ),
    field: 'counts',
    choices: [0, 1, 2, 3],
  },
  assignment: {
    problems: some(
      {
        sense,
        agents: named(some({ capacity: tenths(0, 25) })),
        tasks: named(
          some(
            {
              options: fc.uniqueArray(
                some({ agent: fc.constantFrom(...IDS), cost: tenths(-9, 30), load: tenths(0, 15) }, [
                  'agent',
                  'cost',
                ]),
                { selector: ({ agent }) => agent, maxLength: 2 },
              ),
              unassignedCost: tenths(0, 30),
            },
            ['options'],
          ),
        ),
      },
      ['agents', 'tasks'],
    ),
    field: 'assignments',
    choices: [null, ...IDS],
  },
};

const product = (lists) =>
  lists.reduce((tuples, list) => tuples.flatMap((tuple) => list.map((item) => [...tuple, item])), [[]]);
const dot = (coefficients, values) =>
  coefficients.reduce((sum, coefficient, at) => exact.add(sum, exact.multiply(coefficient, values[at])), 0);
const isWithin = (value, { lower, upper }) =>
  exact.compare(lower ?? value, value) <= 0 && exact.compare(value, upper ?? value) <= 0;

it.each(Object.entries(KINDS))(
  'the translation of %s agrees with its checker on every solution and every point',
  (name, { problems, field, choices }) => {
    let solved = 0;
    const agrees = (fields) => {
      const problem = validateProblem(parseJson(JSON.stringify({ kind: name, ...fields })));
      const kind = kindOf(problem);
      const { model, toPoint, toSolution } = kind.translate(problem);
      const isFeasible = (point) =>
        model.columns.every((column, at) => isWithin(point[at], column)) &&
        model.rows.every((row) =>
          isWithin(
            dot(
              row.coefficients,
              row.columns.map((column) => point[column]),
            ),
            row,
          ),
        );
      const objectiveOf = (point) =>
        exact.add(
          model.offset,
          dot(
            model.columns.map(({ cost }) => cost),
            point,
          ),
        );
      const isAsGood = (value, other) => exact.compare(value, other) !== (model.sense === 'min' ? 1 : -1);

      for (const chosen of product(IDS.map(() => choices))) {
        const solution = { [field]: Object.fromEntries(IDS.map((id, at) => [id, chosen[at]])) };
        const { violations, objective } = kind.check(problem, solution);
        if (violations.length > 0) continue;
        solved++;
        const point = toPoint(solution);
        expect(isFeasible(point) && isAsGood(objectiveOf(point), objective)).toBe(true);
      }
      const ranges = model.columns.map((column) =>
        [-1, 0, 1, 2, 3].filter((value) => isWithin(value, column)),
      );
      for (const point of product(ranges).filter(isFeasible)) {
        const { violations, objective } = kind.check(problem, toSolution(point));
        expect([violations, isAsGood(objective, objectiveOf(point))]).toEqual([[], true]);
      }
    };
    fc.assert(fc.property(problems, agrees), { seed: 1, numRuns: 100 });
    expect(solved).toBeGreaterThan(100);
  },
);
