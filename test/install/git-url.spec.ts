import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../cli/testing/processes';
import { copyCheckout, runnerFor } from '../package/testing/checkout';
import { itWorksInstalledIn } from '../package/testing/installed';

const { launch, path } = workspace();
const [clone, project] = [path('primalq'), path('planner')];

jest.setTimeout(600_000);

describe('the package installed from a git URL', () => {
  beforeAll(async () => {
    copyCheckout(clone);
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    await runnerFor(launch)(project, 'npm', 'install', `git+file://${clone}`);
  });

  itWorksInstalledIn(project, launch);
});
