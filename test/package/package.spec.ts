import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { descendantsOf, eventually, isAlive, readyUrl, workspace } from '../cli/testing/processes';
import { copyCheckout, NEW_USER, runnerFor } from './testing/checkout';
import { itWorksInstalledIn } from './testing/installed';
import { runPage } from './testing/run-page';

const { launch, path } = workspace();
const run = runnerFor(launch);
const clone = path('primalq');

jest.setTimeout(600_000);
beforeAll(() => copyCheckout(clone));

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

// The getting-started page has packed the clone and installed it there.
describe('the package installed from a tarball', () => itWorksInstalledIn(path('planner'), launch));
