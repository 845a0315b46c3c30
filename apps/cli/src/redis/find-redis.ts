import { accessSync, constants, existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { systemNames, unpackPackages } from './system-packages';

/** A Redis server program, and the environment that it needs. */
export interface RedisProgram {
  readonly path: string;
  readonly environment: NodeJS.ProcessEnv;
}

const PROGRAM_NAMES = ['redis-server', 'valkey-server'];

const INSTALL_COMMANDS: Readonly<Record<string, string>> = {
  debian: 'sudo apt-get install redis-server',
  ubuntu: 'sudo apt-get install redis-server',
  fedora: 'sudo dnf install valkey',
  rhel: 'sudo dnf install redis',
  alpine: 'sudo apk add redis',
  arch: 'sudo pacman -S valkey',
  suse: 'sudo zypper install redis',
  darwin: 'brew install redis',
  freebsd: 'sudo pkg install redis',
};

/**
 * The Redis on the PATH or, on Debian and Ubuntu, the distribution's own, unpacked into a cache folder
 * without root. Any number of processes may call it at once.
 */
export async function findRedis(
  say: (message: string) => void,
  environment: NodeJS.ProcessEnv = process.env,
): Promise<RedisProgram> {
  if (process.platform === 'win32') throw noRedis('The private Redis does not run on Windows, outside WSL.');
  const installed = PROGRAM_NAMES.map((name) => findOnPath(name, environment)).find(Boolean);
  if (installed !== undefined) return { path: installed, environment };

  const { family, release } = systemNames();
  const command = family.map((name) => INSTALL_COMMANDS[name]).find(Boolean);
  const advice = command === undefined ? 'Install Redis or Valkey.' : `Install it with "${command}".`;
  const cache = environment.XDG_CACHE_HOME || join(homedir(), '.cache');
  const folder = join(cache, 'primalq', `redis-${release}-${process.arch}`);
  if (!existsSync(folder)) {
    if (findOnPath('apt-get', environment) === undefined) throw noRedis(`Redis is not installed. ${advice}`);
    say(`Redis is not installed, so this system's redis-server package is being fetched into ${folder}.`);
    await unpackPackages(['redis-server', 'redis-tools'], folder, environment).catch((error: Error) => {
      throw noRedis(`Redis could not be fetched: ${error.message}\n${advice}`);
    });
  }
  const libraries = [...libraryFolders(folder), environment.LD_LIBRARY_PATH].filter(Boolean);
  return {
    path: join(folder, 'usr/bin/redis-server'),
    environment: { ...environment, LD_LIBRARY_PATH: libraries.join(delimiter) },
  };
}

function noRedis(cause: string): Error {
  return new Error(`${cause} A Redis that runs elsewhere can be named with --redis URL.`);
}

function findOnPath(name: string, environment: NodeJS.ProcessEnv): string | undefined {
  const folders = (environment.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function libraryFolders(root: string): string[] {
  return [join(root, 'usr/lib'), join(root, 'lib')].filter(existsSync).flatMap((folder) => [
    folder,
    ...readdirSync(folder)
      .filter((name) => name.includes('-linux-'))
      .map((name) => join(folder, name)),
  ]);
}
