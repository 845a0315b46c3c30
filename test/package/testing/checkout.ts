import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, type start } from '../../cli/testing/processes';

/** npm as a new user has it: none of this checkout's tools on the PATH. Its cache spares the registry. */
export const NEW_USER = {
  PATH: `${process.env.PATH}`
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules/.bin'))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};

/** Makes `folder` a repository of the files as they are now, committed or not, with nothing installed or built. */
export function copyCheckout(folder: string) {
  const git = (cwd: string, ...args: string[]) => execFileSync('git', args, { cwd, encoding: 'utf8' });
  for (const file of git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (file !== '' && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  git(folder, 'init', '--quiet');
  git(folder, 'add', '--all');
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap(
    (setting) => ['-c', setting],
  );
  git(folder, ...settings, 'commit', '--quiet', '--no-verify', '--message', 'Copy');
}

/** Gives a function that runs a command as a new user, and gives all that it printed. It throws if the command fails. */
export function runnerFor(launch: typeof start) {
  return async (cwd: string, command: string, ...args: string[]) => {
    const { status, stdout, stderr } = await launch(command, args, { cwd, env: NEW_USER }).ended;
    if (status !== 0)
      throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
    return stdout + stderr;
  };
}
