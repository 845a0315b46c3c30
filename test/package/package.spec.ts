import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { descendantsOf, eventually, isAlive, ROOT, readyUrl, workspace } from '../cli/testing/processes';
import { copyCheckout, NEW_USER } from './testing/checkout';
import { runPage } from './testing/run-page';

const { launch, path } = workspace();
const clone = path('primalq');

jest.setTimeout(600_000);
beforeAll(() => copyCheckout(clone));

async function run(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = await launch(command, args, { cwd, env: NEW_USER }).ended;
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout + stderr;
}

describe('a fresh clone', () => {
  it('installs, builds and serves on npm start, and ends when npm is told to', async () => {
    const npm = launch('npm', ['start'], { cwd: clone, env: { ...NEW_USER, PORT: '0' } });
    const url = await readyUrl(npm, 500_000);
    expect((await fetch(`${url}/readyz`)).status).toBe(200);
    const family = descendantsOf(npm.pid);
    process.kill(npm.pid, 'SIGTERM');
    await eventually(() => family.every(({ pid }) => !isAlive(pid)));
    expect(await run(clone, 'git', 'status', '--porcelain')).toBe('');
  });

  it('takes its build for stale only when a source has changed', async () => {
    expect(await run(clone, 'node', 'scripts/ready.mjs')).toBe('');
    appendFileSync(join(clone, 'apps/cli/src/main.ts'), '// changed\n');
    const probe = "import('./scripts/stamp.mjs').then(({ isBuilt }) => console.log(String(isBuilt())))";
    expect(await run(clone, 'node', '-e', probe)).toBe('false\n');
    await run(clone, 'git', 'checkout', '.');
  });

  it('runs every command and snippet of the README, the demo among them', async () => {
    const printed = await runPage('README.md', clone, launch);
    expect(printed).toMatch(
      /500 optimal[\s\S]*valid signature[\s\S]*kill -9[\s\S]*continues from the checkpoint at iteration [1-9][\s\S]*█/,
    );
  });

  it('runs every command and snippet of the getting-started page', async () => {
    const printed = await runPage('docs/getting-started.md', clone, launch);
    for (const promised of [
      'optimal, objective 3814',
      '3 jobs: 3 optimal',
      'optimal 94 { early: 2, late: 1 }',
      'peak of 8 8',
    ]) {
      expect(printed).toContain(promised);
    }
  });
});

describe.each([
  // The getting-started page has packed the clone and installed it there.
  ['a tarball', 'planner', null],
  ['a git URL', 'from git', `git+file://${clone}`],
])('the package installed from %s', (_, folder, source) => {
  const project = path(folder);

  beforeAll(async () => {
    if (source === null) return;
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    await run(project, 'npm', 'install', source);
  });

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
      cpSync(join(__dirname, 'fixtures/consumer.ts'), join(project, file));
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
});
