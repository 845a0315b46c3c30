import { parseArgs } from 'node:util';

/** Reads `--name NUMBER` for each of the defaults. */
export function numericArguments<Name extends string>(defaults: Record<Name, number>): Record<Name, number> {
  const options = Object.fromEntries(
    Object.keys(defaults).map((name) => [name, { type: 'string' as const }]),
  );
  const given = Object.entries(parseArgs({ options }).values).map(([name, text]) => {
    if (!/^\d+(\.\d+)?$/.test(String(text))) throw new Error(`--${name} must be a number`);
    return [name, Number(text)];
  });
  return { ...defaults, ...Object.fromEntries(given) };
}

/** Runs a script to its end, and exits, which ends every process that it started. */
export function runScript(main: () => Promise<void>): void {
  main().then(
    () => process.exit(0),
    (error: Error) => {
      console.error(error.stack);
      process.exit(1);
    },
  );
}
