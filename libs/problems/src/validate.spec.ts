import { DEFAULT_LIMITS, makeRequest, validateOptions, validateProblem, verifyResult } from './index';

const linear = (fields) => ({ kind: 'linear', variables: [{ id: 'x', max: 4 }], ...fields });
const staffing = (shift, fields?) => ({
  kind: 'staffing',
  demand: [1, 2],
  shifts: [{ id: 'early', ...shift }],
  ...fields,
});
const assignment = (...options) => ({
  kind: 'assignment',
  agents: [{ id: 'north' }],
  tasks: [{ id: 't', options }],
});

it.each([
  [[], 'must be an object, not a list'],
  [{}, 'kind: is required'],
  [{ kind: 'linar' }, 'did you mean "linear"?'],
  [linear({ objectiv: {} }), 'objectiv: unknown field; did you mean "objective"?'],
  [
    linear({ variables: [{ id: 'x' }, { id: 'x' }] }),
    'variables[1].id: "x" is already the id of variables[0]',
  ],
  [linear({ variables: [{ id: 'x', max: 'many' }] }), 'variables[0].max: must be a number, not "many"'],
  [
    linear({ variables: [{ id: 'x', semi: true }] }),
    'variables[0].semi: a semi-continuous or semi-integer variable needs a min and a max',
  ],
  [linear({ objective: { 'a/b': 1 } }), 'objective["a/b"]: no variable "a/b"'],
  [linear({ objective: { constructor: 1 } }), 'objective.constructor: no variable "constructor"'],
  [linear({ objective: { 'x\n': true } }), 'objective["x\\n"]: must be a number, not true'],
  [linear({ offset: '1e401' }), 'offset: is past the limit of 400 digits and an exponent of 400'],
  [linear({ constraints: [{ terms: { x: 1 } }] }), 'constraints[0]: needs min, max or equal'],
  [
    linear({ constraints: [{ terms: {}, equal: 1, max: 2 }] }),
    'constraints[0].equal: cannot stand beside min or max',
  ],
  [staffing({ start: 0, length: 1 }, { demand: [1.5] }), 'demand[0]: must be a whole number, not 1.5'],
  [
    staffing({ start: 0, length: 1 }, { demand: ['9007199254740993'] }),
    'demand[0]: must be a whole number below 2^53',
  ],
  [staffing({ start: 0, length: 1 }, { shortageCost: -1 }), 'shortageCost: must be at least 0, not -1'],
  [staffing({ start: 0 }), 'shifts[0]: needs start and length, or periods'],
  [staffing({ start: 1, length: 2 }), 'shifts[0].length: runs past the last period'],
  [staffing({ periods: [0, 2] }), 'shifts[0].periods[1]: there is no period 2'],
  [staffing({ periods: [1, 1] }), 'shifts[0].periods[1]: period 1 is given twice'],
  [staffing({ periods: [0], min: 3, max: 2 }), 'shifts[0].min: 3 is more than its max of 2'],
  [
    assignment({ agent: 'nort', cost: 1 }),
    'tasks[0].options[0].agent: no agent "nort"; did you mean "north"?',
  ],
  [
    assignment({ agent: 'north', cost: 1 }, { agent: 'north', cost: 2 }),
    'tasks[0].options[1].agent: "north" is given twice',
  ],
  [assignment({ agent: 'north', cost: 1, load: -1 }), 'tasks[0].options[0].load: must be at least 0'],
])('gives the path and the cause of a fault: %#', (problem, message) => {
  expect(() => validateProblem(problem)).toThrow(message);
});

it('takes a decimal string for a whole number, and leaves the input as it was', () => {
  const input = staffing({ start: '0', length: '2.0' });
  expect(validateProblem(input).shifts).toEqual([{ id: 'early', start: 0, length: 2 }]);
  expect(input.shifts[0].start).toBe('0');
});

it('keeps to the limits, and reports at most a hundred faults', () => {
  expect(() => validateProblem(linear(), { ...DEFAULT_LIMITS, variables: 0 })).toThrow(
    'more than the limit of 0',
  );
  expect(() => validateProblem(staffing({ periods: [] }, { demand: Array(500).fill(-1) }))).toThrow(
    /^(?:.+\n){99}.+$/,
  );
});

it('checks options, and that they suit the problem', () => {
  expect(() => validateOptions({ timelimit: 1 })).toThrow(
    'options.timelimit: unknown field; did you mean "timeLimit"?',
  );
  expect(() => validateOptions({ timeLimit: 0 })).toThrow('options.timeLimit: must be more than 0');
  expect(() => makeRequest(linear(), { start: { values: { x: 5 } } })).toThrow(
    'options.start: variable "x" is 5, above 4',
  );
  expect(() =>
    makeRequest(linear({ variables: [{ id: 'x', type: 'continuous' }] }), { method: 'primal' }),
  ).toThrow('options.method');
});

describe('verifyResult', () => {
  const problem = linear({ sense: 'max', objective: { x: 0.1 } });
  const result = { status: 'optimal', objective: 0.3, bound: 0.4, solution: { values: { x: 3 } } };

  it('passes a true result, in exact arithmetic', () => {
    expect(verifyResult(problem, result)).toEqual({ violations: [], objective: 0.3 });
    expect(verifyResult(problem, { status: 'infeasible', solution: null })).toEqual({
      violations: [],
      objective: null,
    });
  });

  it.each([
    [{ objective: 0.30000000000000004 }, 'the objective is 0.3, not 0.30000000000000004'],
    [{ bound: 0.2 }, 'the solution, at 0.3, is better than the bound of 0.2'],
    [{ status: 'infeasible' }, 'the result is called infeasible and has a solution'],
    [{ solution: null }, 'the result has no solution'],
    [{ solution: { values: { x: 3, y: 0 } } }, 'the problem has no variable "y"'],
  ])('fails %j', (change, violation) => {
    expect(verifyResult(problem, { ...result, ...change }).violations).toEqual([violation]);
  });

  it('refuses a solution of another shape', () => {
    expect(() => verifyResult(problem, { solution: { counts: {} } })).toThrow('solution.values: is required');
  });
});
