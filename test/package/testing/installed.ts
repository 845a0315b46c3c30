import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { ROOT, readyUrl, type start } from '../../cli/testing/processes';
import { NEW_USER, runnerFor } from './checkout';

/** The tests of a project that has installed the package, from whatever source. */
export function itWorksInstalledIn(project: string, launch: typeof start) {
  const run = runnerFor(launch);

  it('serves the dashboard, solves a batch, and compiles and runs TypeScript with import and with require', async () => {
    const service = launch('npx', ['--no', 'primalq', 'serve'], {
      cwd: project,
      env: { ...NEW_USER, PORT: '0' },
    });
    const url = await readyUrl(service);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text()) ?? [];
    expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
    const problems = ['staffing', 'job-shop'].map((kind) => `node_modules/primalq/examples/${kind}.json`);
    expect(
      await run(project, 'npx', '--no', 'primalq', 'submit', ...problems, '--wait', '--url', url),
    ).toContain('2 optimal');

    for (const file of ['imports.mts', 'requires.cts'])
      cpSync(join(__dirname, '../fixtures/consumer.ts'), join(project, file));
    const compiler = [
      '--strict',
      '--module',
      'nodenext',
      '--lib',
      'es2022',
      '--skipDefaultLibCheck',
      '--types',
      'node',
      '--typeRoots',
      join(ROOT, 'node_modules/@types'),
    ];
    await run(
      project,
      'node',
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      ...compiler,
      'imports.mts',
      'requires.cts',
    );
    for (const file of ['imports.mjs', 'requires.cjs'])
      expect(await run(project, 'node', file, url)).toBe('3 3 1.5 true function\n');
    await service.interrupt();
  });

  it('has schemas that accept the examples and refuse a mistake', async () => {
    const schemaOf = async (kind: string) =>
      JSON.parse(await run(project, 'node', '-p', `JSON.stringify(require('primalq/schemas/${kind}.json'))`));
    const accepts = new Ajv().compile(await schemaOf('problem'));
    const examples = readdirSync(join(ROOT, 'examples')).filter((file) => file.endsWith('.json'));
    const problems = examples
      .map((file) => JSON.parse(readFileSync(join(ROOT, 'examples', file), 'utf8')))
      .filter(({ kind }) => kind);
    expect(problems.length).toBeGreaterThan(4);
    expect(problems.filter((problem) => !accepts(problem))).toEqual([]);
    const acceptsLinear = new Ajv().compile(await schemaOf('linear'));
    expect(['0.1', 'NaN'].map((offset) => acceptsLinear({ kind: 'linear', variables: [], offset }))).toEqual([
      true,
      false,
    ]);
    expect(accepts({ ...problems[0], extra: 1 })).toBe(false);
  });
}
