import { FILE_FORMATS, type FileFormat, RESULT_FORMATS, type ResultFormat } from '@primalq/formats';
import type { SolveOptions } from '@primalq/problems';
import { asDuration } from '@primalq/runtime';
import { type Command, InvalidArgumentError, Option } from 'commander';

export interface ReadFlags {
  readonly format?: FileFormat;
  readonly charset?: string;
}

export interface OutFlags {
  readonly out?: string;
  readonly outFormat?: ResultFormat;
}

export type OptionFlags = Omit<SolveOptions, 'start'> & { readonly start?: string };

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** Lets a setting's parser, which throws what it expected, read a flag. */
export function parsedBy<Value>(parse: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(`It ${(error as Error).message}.`);
    }
  };
}

function asNumber(text: string): number {
  if (!/^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) throw new Error('must be a number');
  return Number(text);
}

function asSeconds(text: string): number {
  return /[a-z]$/i.test(text) ? asDuration(text) / 1000 : asNumber(text);
}

function asShare(text: string): number {
  return text.endsWith('%') ? asNumber(text.slice(0, -1)) / 100 : asNumber(text);
}

export function addReadFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--format <format>', 'the format of the input, if not recognised').choices(FILE_FORMATS),
    )
    .option('--charset <name>', 'the text encoding of the input, if not recognised');
}

export function addLimitFlags(command: Command): Command {
  return command
    .option(
      '--time-limit <seconds>',
      'solving time, summed over resumes; also as 5m or 2h',
      parsedBy(asSeconds),
    )
    .option('--iteration-limit <count>', 'stop after this many iterations', parsedBy(asNumber))
    .option('--gap <share>', 'stop at this relative gap, such as 0.01 or 1%', parsedBy(asShare));
}

export function addOptionFlags(command: Command): Command {
  command.addOption(
    new Option('--method <method>', '"primal" uses the primal algorithm alone').choices(['auto', 'primal']),
  );
  return addLimitFlags(command)
    .option('--seed <number>', 'seeds the searches that use chance', parsedBy(asNumber))
    .option('--start <file>', 'a known solution, or an earlier result, to start from')
    .option('--checkpoint-interval <seconds>', 'time between checkpoints', parsedBy(asSeconds));
}

export function addOutFlags(command: Command): Command {
  return command
    .option('--out <path>', 'a folder for one file a problem, or a file whose ending gives its format')
    .addOption(new Option('--out-format <format>', 'the format to write results in').choices(RESULT_FORMATS));
}
