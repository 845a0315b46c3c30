import { join } from 'node:path';
import { endlessProblem, tinyProblem } from './testing/problems';
import { ROOT, workspace } from './testing/processes';

const { launch } = workspace();

/** Runs a module against the built library, which must then let the process end, and gives what it returns. */
async function withLibrary(body: string, problem: unknown) {
  const source = `import { InputError, readProblems, solve, verify } from ${JSON.stringify(join(ROOT, 'dist/index.js'))};
    const problem = ${JSON.stringify(problem)};
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { stdout, stderr } = await launch(process.execPath, ['--input-type=module', '-e', source]).ended;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe('the library', () => {
  it('solves what it was given at the call, and reads and verifies', async () => {
    const body = `const first = solve(problem);
      problem.variables[0].max = 9;
      const { problems } = await readProblems('Maximize\\n obj: x\\nSubject To\\n c: 2 x <= 7\\nGeneral\\n x\\nEnd');
      const results = await Promise.all([first, solve(problem), solve(problems[0].problem)]);
      return [results.map(({ objective }) => objective), verify(problem, results[1]).violations];`;
    expect(await withLibrary(body, tinyProblem(4))).toEqual([[4, 9, 3], []]);
  });

  it('keeps the event loop free in a long solve, reports progress, and gives the best so far on abort', async () => {
    const body = `const controller = new AbortController();
      let latest, ticks = 0;
      const timer = setInterval(() => latest?.objective != null && ++ticks === 20 && controller.abort(), 10);
      const result = await solve(problem, { signal: controller.signal, onProgress: (progress) => { latest = progress; } });
      clearInterval(timer);
      return { result, latest, violations: verify(problem, result).violations };`;
    const { result, latest, violations } = await withLibrary(body, endlessProblem());
    expect(result).toMatchObject({
      status: 'feasible',
      stopReason: 'cancelled',
      objective: latest.objective,
    });
    expect(violations).toEqual([]);
  });

  it('makes the same iterations across threads and checkpoints as on one thread', async () => {
    // A listener for tableaus keeps a solve on the calling thread; a busy one for progress pushes it off.
    const body = `const options = { method: 'primal', iterationLimit: 3000 };
      let checkpoint, isFirst = true;
      const dawdle = () => { if (isFirst) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200); isFirst = false; };
      await solve(problem, { ...options, iterationLimit: 2000, onProgress: dawdle, onCheckpoint: (bytes) => { checkpoint = bytes; } });
      return [await solve(problem, { ...options, checkpoint }), await solve(problem, { ...options, onTableau() {} })];`;
    const [resumed, unbroken] = await withLibrary(body, endlessProblem());
    expect(resumed).toEqual({
      ...unbroken,
      stats: { iterations: 3000, solveMs: expect.any(Number), resumes: 1 },
    });
  });

  it('names the same conflict when the search for it is what outlasts the first moments', async () => {
    const variables = Array.from({ length: 40 }, (_, index) => ({ id: `x${index}`, max: 9 }));
    const constraints = variables.slice(1).flatMap(({ id }, index) => [
      { id: `loose${index}`, terms: { [id]: 1, x0: 1 }, max: 17 },
      ...(index === 20
        ? [
            { id: 'few', terms: { x1: 1, x2: 1 }, max: 3 },
            { id: 'many', terms: { x1: 1, x2: 1 }, min: 4 },
          ]
        : []),
    ]);
    const body = `const dawdle = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
      return [await solve(problem, { onProgress: dawdle }), await solve(problem, { onTableau() {} })];`;
    const [moved, unmoved] = await withLibrary(body, { kind: 'linear', variables, constraints });
    expect([moved.conflict, unmoved.conflict]).toEqual([
      ['few', 'many'],
      ['few', 'many'],
    ]);
  });

  it('rejects bad input by its path, and passes on what a callback throws', async () => {
    const body = `const faultOf = (error) => (error instanceof InputError ? error.faults[0].path : error.message);
      const failLater = ({ solveMs }) => { if (solveMs > 300) throw new Error('from the callback'); };
      return Promise.all([
        solve({ ...problem, offset: NaN }),
        solve(problem, { timelimit: 1 }),
        solve(problem, { checkpoint: new Uint8Array(40) }),
        solve(problem, { onProgress: failLater }),
      ].map((solving) => solving.catch(faultOf)));`;
    expect(await withLibrary(body, endlessProblem())).toEqual([
      'offset',
      'options.timelimit',
      'checkpoint',
      'from the callback',
    ]);
  });
});
