import { KIND_NAMES } from '@primalq/problems';
import { Argument, type Command, Option } from 'commander';
import { addOptionFlags, addOutFlags, addReadFlags, examples } from './shared-flags';

export function addLocalCommands(program: Command): void {
  const solve = program
    .command('solve')
    .summary('solve problems in this process')
    .description(
      'Solves problems in this process, with no service, for up to 60 s each. Ctrl-C prints the best so far.',
    )
    .argument('<file...>', 'problem files, folders or NDJSON; - is standard input')
    .option('--json', 'print one result a line, as JSON')
    .option('--trace', 'print each tableau of the primal algorithm')
    .option('--checkpoint <file>', 'save progress to this file, and continue from it if it exists')
    .addHelpText(
      'after',
      examples(
        'primalq solve shifts.json',
        'primalq solve plan.xlsx --time-limit 5m --out plan.svg',
        'primalq solve model.mps --checkpoint model.checkpoint',
        'primalq solve small.lp --method primal --trace',
        'primalq solve problems/ --json > results.ndjson',
      ),
    )
    .action(async (paths, flags) => (await import('../solve/solve-files')).solveFiles(paths, flags));
  addOutFlags(addReadFlags(addOptionFlags(solve)));

  const verify = program
    .command('verify')
    .summary('check a result against its problem')
    .description("Checks a result's solution and objective against the problem, without any solver.")
    .argument('<problem>', 'the problem file')
    .argument('<result>', 'a result or a job as JSON, or several as NDJSON; - is standard input')
    .option('--start <file>', 'the start that the problem was solved with, where changes to it have a cost')
    .option('--json', 'print the verdict as JSON')
    .addHelpText(
      'after',
      examples(
        'primalq verify shifts.json result.json',
        'primalq solve shifts.json --json | primalq verify shifts.json -',
      ),
    )
    .action(async (problem, result, flags) =>
      (await import('../solve/verify')).verify(problem, result, flags),
    );
  addReadFlags(verify);

  const convert = program
    .command('convert')
    .summary('write a problem as LP, MPS or JSON')
    .description(
      "Writes a problem's linear model as LP or MPS, for another solver, or the problem itself as JSON.",
    )
    .argument('<file>', 'the problem file; - is standard input')
    .argument('[out]', 'the same as --out')
    .addOption(
      new Option('--to <format>', 'by default, the ending of the output file, or lp').choices([
        'lp',
        'mps',
        'json',
      ]),
    )
    .option('--out <file>', 'write here instead of to standard output')
    .addHelpText(
      'after',
      examples('primalq convert shifts.json --out shifts.mps', 'primalq convert plan.xlsx --to json'),
    )
    .action(async (path, out, flags) => (await import('../solve/convert')).convert(path, { out, ...flags }));
  addReadFlags(convert);

  program
    .command('template')
    .summary('write a spreadsheet to fill in')
    .description('Writes a small problem of one kind as a spreadsheet, to fill in with your own.')
    .addArgument(
      new Argument('<kind>', 'the kind of problem').choices(KIND_NAMES.filter((kind) => kind !== 'linear')),
    )
    .addOption(
      new Option('--format <format>', 'by default, the ending of the output file, or csv').choices([
        'csv',
        'xlsx',
      ]),
    )
    .option('--out <file>', 'write this new file instead of to standard output')
    .addHelpText(
      'after',
      examples('primalq template tasks > plan.csv', 'primalq template roster --out ward.xlsx'),
    )
    .action(async (kind, flags) => (await import('../solve/convert')).template(kind, flags));
}
