import { createHash } from 'node:crypto';
import { chmodSync, lstatSync, mkdirSync, realpathSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';

/** A socket's whole path has at most 103 bytes on macOS, and ours must also fit in a URL as it is. */
const USABLE_FOLDER = /^[\w./-]{1,90}$/;

/** A folder for the sockets of one data folder, which only this user can enter. */
export function socketFolder(dataFolder: string): string {
  mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
  const inside = join(realpathSync(dataFolder), 'run');
  const folder = USABLE_FOLDER.test(inside)
    ? inside
    : `/tmp/primalq-${createHash('sha256').update(inside).digest('hex').slice(0, 16)}`;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const found = lstatSync(folder);
  if (!found.isDirectory() || found.uid !== process.getuid?.()) {
    throw new Error(`${folder} must be a folder that belongs to this user.`);
  }
  chmodSync(folder, 0o700);
  return folder;
}

export function isListening(socketPath: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(socketPath, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', () => resolve(false));
  });
}
