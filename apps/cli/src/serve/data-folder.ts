import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { usageError } from '../failure';
import { withFileErrors } from '../files/file-errors';
import { isListening, socketFolder } from '../redis/sockets';

/**
 * Takes a data folder for this process, and gives the function that frees it. The lock is a listening
 * socket, so it cannot outlive its owner.
 */
export async function claimDataFolder(folder: string): Promise<() => void> {
  const path = withFileErrors(folder, () => {
    const isNew = mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
    if (isNew) writeFileSync(join(folder, '.gitignore'), '*\n');
    return join(socketFolder(folder), 'serve.sock');
  });
  const lock = createServer((socket) => socket.destroy());
  const tryToListen = (): Promise<boolean> =>
    once(lock.listen(path), 'listening').then(
      () => true,
      (error) => (error.code === 'EADDRINUSE' ? false : Promise.reject(error)),
    );

  while (!(await tryToListen())) {
    if (await isListening(path)) {
      throw usageError(
        `another "primalq serve" is using ${folder}; stop it, or give this one its own --data`,
      );
    }
    rmSync(path, { force: true });
  }
  return () => lock.close();
}
