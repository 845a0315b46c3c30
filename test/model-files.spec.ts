import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeModel } from '@primalq/formats';
import loadHighs from 'highs';
import { example, read, solve } from '../libs/formats/src/testing/files';
import { describeWithInstances } from './support/describe-with-instances';
import { INSTANCES, publishedValues, readInstance } from './support/instances';

const isInstalled = (command) => spawnSync(command, ['--version'], { input: '' }).error === undefined;
const expectClose = (value, expected, tolerance = 1e-6) =>
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(expected)));

let highs: Awaited<ReturnType<typeof loadHighs>>;
beforeAll(async () => {
  highs = await loadHighs();
});

/** The optimum as a number, or else the verdict. */
function highsAnswer(format, data) {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    model.readModel({ format, data });
    model.run();
    const { optimal, infeasible } = highs.constants.modelStatus;
    const status = model.getModelStatus();
    if (status === optimal) return model.getObjectiveValue();
    return status === infeasible ? 'infeasible' : 'unbounded';
  } finally {
    model.dispose();
  }
}

describeWithInstances('the files that try the corners of MPS and LP', () => {
  it('are all in the index', () => {
    expect(publishedValues('milp/format/')).toHaveLength(readdirSync(join(INSTANCES, 'milp/format')).length);
  });

  it.each(publishedValues('milp/format/'))(
    '$file gives its published value, or that of HiGHS',
    async ({ file, upper }) => {
      const bytes = readInstance(file);
      const expected = upper ?? highsAnswer(file.split('.').pop(), bytes);
      const result = await solve((await read(bytes, file)).problem);
      expect(result.status).toBe(typeof expected === 'number' ? 'optimal' : expected);
      if (typeof expected === 'number') expectClose(result.objective, expected);
    },
  );
});

const AWKWARD_NAMES = [
  'a b',
  'a_b',
  'a-b',
  '1',
  'e5',
  'End',
  'inflow',
  'free',
  '',
  '$x',
  '*x',
  'Zoë',
  '切',
  "'MARKER'",
  'RHS',
  'constant',
  'x'.repeat(300),
];

const MODELS = {
  'awkward names': {
    kind: 'linear',
    variables: AWKWARD_NAMES.map((id) => ({ id })),
    objective: Object.fromEntries(AWKWARD_NAMES.map((id, at) => [id, at + 1])),
    offset: 7,
    constraints: [...AWKWARD_NAMES, 'objective'].map((id, at) => ({
      id,
      terms: { [AWKWARD_NAMES[at] ?? '1']: 2 },
      min: at,
    })),
  },
  'every bound and row': {
    kind: 'linear',
    sense: 'max',
    variables: [
      { id: 'free', min: null },
      { id: 'below', min: null, max: -2.5 },
      { id: 'between', type: 'continuous', min: -7.25, max: -1.5 },
      { id: 'above', min: 1.5 },
      { id: 'fixed', min: 3, max: 3 },
      { id: 'semi', min: 5, max: 9, semi: true },
      { id: 'unused', type: 'binary' },
    ],
    objective: { free: -1, below: 1, between: -0.1, above: 2, fixed: 1, semi: -1 },
    offset: -0.5,
    constraints: [
      { terms: { free: 1, below: -1 }, min: -4, max: 6 },
      { terms: { above: 1, semi: -1 }, min: -20, max: 2.5 },
      { terms: { fixed: 1, semi: 1, above: 1 }, equal: 15 },
      { terms: {}, max: 1 },
      { terms: { free: 1 }, min: null },
    ],
  },
  'no rows': { kind: 'linear', variables: [{ id: 'x', min: 2 }], objective: { x: 3 } },
  tasks: {
    kind: 'tasks',
    resources: [{ id: 'saw' }],
    tasks: [
      { id: 'cut', duration: 2, uses: { saw: 1 } },
      { id: 'trim', duration: 3, uses: { saw: 1 } },
      { id: 'fit', duration: 1, after: ['cut'] },
    ],
  },
  roster: {
    kind: 'roster',
    days: 3,
    shifts: [{ id: 'D', minutes: 480 }],
    rules: { maxConsecutiveDays: 1 },
    employees: [{ id: 'a' }, { id: 'b' }],
    cover: [{ shift: 'D', required: 2 }],
  },
  ...Object.fromEntries(
    ['linear', 'staffing', 'assignment'].map((kind) => [kind, JSON.parse(example(`${kind}.json`))]),
  ),
};

const PEERS = {
  glpsol: (format, path) => {
    const { stdout } = spawnSync('glpsol', [
      format === 'lp' ? '--lp' : '--freemps',
      path,
      '-o',
      `${path}.out`,
    ]);
    expect(String(stdout)).toMatch(/OPTIMAL/);
    return /Objective: .* = (\S+)/.exec(readFileSync(`${path}.out`, 'utf8'))[1];
  },
  cbc: (_, path) => {
    const { stdout } = spawnSync('cbc', [path, 'solve', 'solution', `${path}.out`], { input: '' });
    expect(String(stdout)).not.toMatch(/errors on input|Invalid|###/);
    return /^Optimal - objective value (\S+)/.exec(readFileSync(`${path}.out`, 'utf8'))[1];
  },
};

describe.each(['lp', 'mps'])('a model written as %s', (format) => {
  const folder = mkdtempSync(join(tmpdir(), 'primalq-models-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each(Object.entries(MODELS))(
    'has the same optimum here and in the solvers that are installed: %s',
    async (_, problem) => {
      const { objective } = await solve(problem);
      const { content } = await writeModel(format, problem);
      const again = await read(content);
      expect(again.warnings).toEqual([]);
      expectClose((await solve(again.problem)).objective, objective);

      const expected = format === 'mps' && problem.sense === 'max' ? -objective : objective;
      expectClose(highsAnswer(format, content), expected);
      const path = join(folder, `model.${format}`);
      writeFileSync(path, content);
      for (const [peer, answerOf] of Object.entries(PEERS))
        if (isInstalled(peer)) expectClose(Number(answerOf(format, path)), expected);
    },
  );

  it('keeps every digit', async () => {
    const terms = { x: '0.1000000000000000000001', y: '9007199254740993' };
    const problem = {
      kind: 'linear',
      variables: [{ id: 'x', max: '1e40' }, { id: 'y' }],
      constraints: [{ id: 'c', terms, max: 1e-9 }],
    };
    const again = (await read((await writeModel(format, problem)).content)).problem;
    expect([again.constraints, again.variables[0].max]).toEqual([problem.constraints, 1e40]);
  });

  it('stays infeasible where bounds cross', async () => {
    const { content } = await writeModel(format, {
      kind: 'linear',
      variables: [{ id: 'x', min: 0.2, max: 0.8 }],
    });
    expect(highsAnswer(format, content)).toBe('infeasible');
  });
});
