import { type Logger as PinoLogger, pino } from 'pino';

export type Logger = PinoLogger;

/** For Nest's injection. */
export const LOGGER = Symbol('logger');

const REPEAT_AFTER_MS = 10_000;

/** JSON lines on stderr, written at once so that a crash loses none. */
export function createLogger(name: string, level: string): Logger {
  return pino(
    {
      name,
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    pino.destination({ fd: 2, sync: true }),
  );
}

/** While Redis is away, every connection and timer fails many times a second. This says each thing once in a while. */
export function occasionalWarning(logger: Logger, subject: string): (error: Error) => void {
  const said = new Set<string>();
  return (error) => {
    // Only the message: a Redis error also carries its command, which may hold a password or a secret.
    const cause = error.message || (error as NodeJS.ErrnoException).code || error.name;
    if (said.has(cause)) return;
    said.add(cause);
    setTimeout(() => said.delete(cause), REPEAT_AFTER_MS).unref();
    logger.warn(`${subject}: ${cause}`);
  };
}
