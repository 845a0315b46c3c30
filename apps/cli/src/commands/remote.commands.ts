import { RESULT_FORMATS } from '@primalq/formats';
import { asWhole } from '@primalq/runtime';
import { type Command, Option } from 'commander';
import { addLimitFlags, addOptionFlags, addOutFlags, addReadFlags, examples, parsedBy } from './shared-flags';

export function addRemoteCommands(program: Command): void {
  const submit = remoteCommand(program, 'submit', 'send problems to the service as one batch', [
    'primalq submit problems/ --wait --out results/',
    'primalq submit jobs.ndjson.gz --time-limit 10 --out summary.csv',
    'primalq submit plan.xlsx --webhook https://example.com/hooks/primalq',
  ])
    .description(
      'Sends problems to the service as one batch, and prints its id. If it is interrupted, the same command picks up the same batch.',
    )
    .argument(
      '<path...>',
      'problem files, folders, or NDJSON with a job or a problem a line; - is standard input',
    )
    .option('--wait', 'show progress until the end, then a summary; --out implies it')
    .option('--name <name>', "the batch's name")
    .option('--priority <1-9>', '1 goes first; the default is 5', parsedBy(asWhole(1, 9)))
    .option('--webhook <url>', 'gets signed messages about the batch')
    .addOption(
      new Option('--webhook-secret <secret>', 'by default one is made and shown').env(
        'PRIMALQ_WEBHOOK_SECRET',
      ),
    )
    .option('--again', 'make a new batch even if the same submission was interrupted')
    .option('--json', 'print the batch as JSON')
    .action(async (paths, flags) => (await import('../remote/submit')).submit(paths, flags));
  addOutFlags(addReadFlags(addOptionFlags(submit)));

  idCommand(program, 'status', 'show the state of a job or a batch', [
    'primalq status bat_ID',
    'primalq status job_ID --json',
  ])
    .option('--json', 'print it as JSON')
    .action(async (id, flags) => (await import('../remote/status')).status(id, flags));

  idCommand(program, 'watch', 'follow a job or a batch until it ends', [
    'primalq watch bat_ID',
    'primalq watch job_ID --json',
  ])
    .option('--json', 'print every event as a line of JSON')
    .action(async (id, flags) => (await import('../remote/watch')).watch(id, flags));

  const results = idCommand(program, 'results', "print or save a job's result, or a batch's jobs as NDJSON", [
    'primalq results job_ID --out plan.svg',
    'primalq results bat_ID --format csv > summary.csv',
    'primalq results bat_ID --wait --out results/ --out-format xlsx',
  ])
    .option('--wait', 'wait for the end first')
    .addOption(
      new Option('--format <format>', 'the format to print; for a batch, json or csv').choices(
        RESULT_FORMATS,
      ),
    )
    .addOption(new Option('--json').implies({ format: 'json' }).hideHelp())
    .action(async (id, flags) => (await import('../remote/results')).results(id, flags));
  addOutFlags(results);

  const actions = {
    cancel: 'stop a job or a batch, keeping the best solutions so far',
    pause: 'set a job or a batch aside, to be resumed',
    resume: 'continue after a pause, a cancel or a limit',
  };
  for (const action of ['cancel', 'pause', 'resume'] as const) {
    const uses = [
      `primalq ${action} bat_ID`,
      `primalq ${action} job_ID${action === 'resume' ? ' --time-limit 10m' : ''}`,
    ];
    const command = idCommand(program, action, actions[action], uses)
      .option('--json', 'print it as JSON afterwards')
      .action(async (id, flags) => (await import('../remote/status')).control(action, id, flags));
    if (action === 'resume') addLimitFlags(command);
  }
}

function remoteCommand(program: Command, name: string, summary: string, uses: readonly string[]): Command {
  return program
    .command(name)
    .summary(summary)
    .description(`${summary[0].toUpperCase()}${summary.slice(1)}.`)
    .addOption(new Option('--url <url>', 'the service; by default http://127.0.0.1:3000').env('PRIMALQ_URL'))
    .addOption(new Option('--api-key <key>', 'for a service that has keys').env('PRIMALQ_API_KEY'))
    .addHelpText('after', examples(...uses));
}

function idCommand(program: Command, name: string, summary: string, uses: readonly string[]): Command {
  return remoteCommand(program, name, summary, uses).argument(
    '<id>',
    'of a job (job_...) or a batch (bat_...)',
  );
}
