import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { addLocalCommands } from './commands/local.commands';
import { addRemoteCommands } from './commands/remote.commands';
import { addServiceCommands } from './commands/service.commands';
import { examples } from './commands/shared-flags';
import { EXIT_BAD_INPUT, reportFailure } from './failure';

const program = new Command('primalq')
  .description(
    'Solves scheduling problems exactly: here, or in large batches on a service that loses no work.',
  )
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help for the flags and examples.')
  .addHelpText(
    'after',
    `${examples(
      'primalq solve problem.json',
      'primalq serve',
      'primalq submit problems/ --wait --out results/',
      'primalq solve --help',
    )}\n\nExit codes: 0 an answer was given, 1 a failure or a failed verification, 2 bad input or usage.`,
  );
addLocalCommands(program.commandsGroup('On this machine:'));
addServiceCommands(program.commandsGroup('Running the service:'));
addRemoteCommands(program.commandsGroup('Using the service:'));

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has all that it wants.
  if (error.code !== 'EPIPE') reportFailure(error);
  process.exit();
});

program.parseAsync().catch((error) => {
  if (!(error instanceof CommanderError)) reportFailure(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT_BAD_INPUT;
});
