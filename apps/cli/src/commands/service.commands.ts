import {
  API_SETTINGS,
  LIMIT_SETTINGS,
  type Setting,
  type SettingTable,
  SHARED_SETTINGS,
  WORKER_SETTINGS,
} from '@primalq/runtime';
import type { Command } from 'commander';
import { usageError } from '../failure';
import { programPath } from '../program-path';
import { SERVE_SETTINGS } from '../serve/serve-settings';
import { examples, parsedBy } from './shared-flags';

export function addServiceCommands(program: Command): void {
  const serve = program
    .command('serve')
    .summary('run the API, workers and a private Redis')
    .description(
      'Runs the API, workers and, with no Redis given, a private Redis. Restarts any of them that dies.',
    )
    .action(async () => (await import('../serve/serve')).serve());
  addSettings(serve, {
    ...SERVE_SETTINGS,
    ...SHARED_SETTINGS,
    ...API_SETTINGS,
    ...WORKER_SETTINGS,
    ...LIMIT_SETTINGS,
  });
  serve.addHelpText(
    'after',
    examples(
      'primalq serve',
      'primalq serve --port 8080 --data /var/lib/primalq',
      'primalq serve --redis redis://localhost:6379 --workers 0',
    ),
  );

  const api = program
    .command('api')
    .summary('run the API alone')
    .description('Runs the API alone. Any number can share one Redis.')
    .action(() => become('api'));
  addSettings(api, { ...SHARED_SETTINGS, ...API_SETTINGS, ...LIMIT_SETTINGS });
  api.addHelpText('after', examples('primalq api --redis redis://localhost:6379 --port 8080'));

  const worker = program
    .command('worker')
    .summary('run one worker process')
    .description('Runs one worker process. Start as many as you like, on any host.')
    .action(() => become('worker'));
  addSettings(worker, { ...SHARED_SETTINGS, ...WORKER_SETTINGS });
  worker.addHelpText('after', examples('primalq worker --redis redis://localhost:6379 --threads 4'));
}

/** A flag only sets its variable, since the programs read nothing else. */
function addSettings(command: Command, table: SettingTable): void {
  const settings = Object.values(table);
  for (const setting of settings) {
    if (setting.flag === undefined) continue;
    command.option(setting.flag, `${setting.description} [${withFallback(setting)}]`, (text) => {
      parsedBy(setting.parse)(text);
      process.env[setting.variable] = text;
    });
  }
  command.addHelpText('after', () => {
    const others = settings.filter(({ flag }) => flag === undefined);
    const lines = others.map((setting) => `  ${withFallback(setting)}\n      ${setting.description}`);
    return `\nEach flag has the environment variable in its brackets. These have no flag:\n${lines.join('\n')}`;
  });
}

function withFallback({ variable, fallback }: Setting<unknown>): string {
  return fallback === '' ? variable : `${variable}=${fallback}`;
}

/** Runs a program in this process, so that a signal to this process reaches it. */
function become(name: 'api' | 'worker'): void {
  if (!process.env.REDIS_URL?.trim()) {
    throw usageError(`"${name}" needs --redis URL or REDIS_URL; "primalq serve" brings a Redis of its own`);
  }
  require(programPath(name));
}
