import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

const OS_RELEASE = '/etc/os-release';

/** The system and those that it derives from, nearest first, and a name for this release of it. */
export function systemNames(): { family: string[]; release: string } {
  const text = existsSync(OS_RELEASE) ? readFileSync(OS_RELEASE, 'utf8') : '';
  const field = (name: string): string => new RegExp(`^${name}=["']?([\\w .-]*)`, 'm').exec(text)?.[1] ?? '';
  return {
    family: [field('ID'), ...field('ID_LIKE').split(' '), process.platform],
    release: `${field('ID')}${field('VERSION_ID')}`,
  };
}

/**
 * Unpacks Debian packages, and those they need that the system lacks, into `folder`. apt works on lists of
 * its own, so it needs no root and changes nothing else. The folder appears whole or not at all.
 */
export async function unpackPackages(
  names: readonly string[],
  folder: string,
  environment: NodeJS.ProcessEnv,
): Promise<void> {
  await mkdir(dirname(folder), { recursive: true });
  const scratch = await mkdtemp(`${folder}-fetch-`);
  const [lists, archives, files] = ['lists', 'archives', 'files'].map((name) => join(scratch, name));
  const run = (command: string, args: string[]): Promise<unknown> =>
    promisify(execFile)(command, args, { env: environment, cwd: scratch }).catch((error) => {
      throw new Error(error.stderr?.trim() || error.message);
    });
  const apt = [
    `Dir::State::lists=${lists}`,
    `Dir::Cache=${scratch}`,
    `Dir::Cache::archives=${archives}`,
    'Debug::NoLocking=true',
    'Acquire::Languages=none',
  ].flatMap((option) => ['-o', option]);

  try {
    for (const path of [lists, archives]) await mkdir(join(path, 'partial'), { recursive: true });
    // One unreachable source fails the update, although another may well have the packages.
    const updateFailure = await run('apt-get', [...apt, '-qq', 'update']).then(
      () => null,
      (error: Error) => error,
    );
    const download = ['-qq', 'install', '--download-only', '--reinstall', '--no-install-recommends'];
    await run('apt-get', [...apt, ...download, ...names]).catch((error) => {
      throw updateFailure ?? error;
    });
    for (const archive of await readdir(archives)) {
      if (archive.endsWith('.deb')) await run('dpkg', ['-x', join(archives, archive), files]);
    }
    await rename(files, folder).catch((error) => {
      // Another process got there first.
      if (!existsSync(folder)) throw error;
    });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
