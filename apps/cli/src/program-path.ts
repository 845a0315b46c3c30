import { join } from 'node:path';

/** The build puts all programs in one folder. */
export function programPath(name: 'api' | 'worker' | 'solve-thread'): string {
  return join(__dirname, `${name}.js`);
}
