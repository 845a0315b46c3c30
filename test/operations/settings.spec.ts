import { readFileSync } from 'node:fs';
import { API_SETTINGS, LIMIT_SETTINGS, SHARED_SETTINGS, WORKER_SETTINGS } from '@primalq/runtime';
import { SERVE_SETTINGS } from '../../apps/cli/src/serve/serve-settings';
import { type Environment, Program } from '../support/program';
import { freePort } from '../support/redis-server';

it('lists each setting in docs/operations.md with its default, and no other', () => {
  const rows = readFileSync('docs/operations.md', 'utf8').matchAll(/^\| `([A-Z_]+)`[^|]*\| (?:`(.*?)`)?/gm);
  const documented = Object.fromEntries([...rows].map(([, variable, fallback = '']) => [variable, fallback]));
  const settings = [SHARED_SETTINGS, API_SETTINGS, LIMIT_SETTINGS, WORKER_SETTINGS, SERVE_SETTINGS].flatMap(
    Object.values,
  );
  const defaults = Object.fromEntries(settings.map(({ variable, fallback }) => [variable, fallback]));
  // That one depends on the machine.
  expect(documented).toEqual({ ...defaults, PRIMALQ_THREADS: '' });
});

it.each<['api' | 'worker', Environment, string[]]>([
  [
    'api',
    { PORT: 'http', PRIMALQ_API_KEYS: 'hunter2', PRIMALQ_MAX_BODY: '-1' },
    [
      'PORT: must be a whole number',
      'PRIMALQ_API_KEYS: entry 1 must be tenant:key',
      'PRIMALQ_MAX_BODY: must be',
    ],
  ],
  ['api', { HOST: '0.0.0.0' }, ['HOST: listening on 0.0.0.0 needs API keys']],
  [
    'worker',
    { PRIMALQ_THREADS: 0, PRIMALQ_LOCK_DURATION: 'soon' },
    ['PRIMALQ_THREADS: must be', 'PRIMALQ_LOCK_DURATION: must be'],
  ],
  ['worker', { REDIS_URL: 'http://:hunter2@localhost' }, ['REDIS_URL: must be redis://']],
])('ends the %s at once on %j, naming each fault and no secret', async (name, environment, faults) => {
  const program = new Program(name, { REDIS_URL: `redis://127.0.0.1:${await freePort()}`, ...environment });
  expect(await program.exited).toBe(2);
  for (const fault of faults) expect(program.log).toContain(fault);
  expect(program.log).not.toContain('hunter2');
});
