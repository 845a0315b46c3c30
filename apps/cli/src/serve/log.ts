import { type Style, say } from '../terminal/output';
import { printable } from '../terminal/text';

export interface LogEntry {
  readonly source: string;
  readonly level: 'debug' | 'info' | 'warn' | 'error';
  readonly message: string;
}

export type Log = (entry: LogEntry) => void;

const LEVELS: Readonly<Record<string, LogEntry['level']>> = {
  debug: 'debug',
  info: 'info',
  warn: 'warn',
};

const STYLES: Readonly<Record<LogEntry['level'], Style | undefined>> = {
  debug: 'dim',
  info: undefined,
  warn: 'yellow',
  error: 'red',
};

/** Reads one of a child's JSON lines. Anything else, such as the report of a crash, is passed on as it is. */
export function readLogLine(source: string, line: string): LogEntry {
  try {
    const {
      level,
      msg = '',
      err,
      time: _time,
      pid: _pid,
      hostname: _host,
      name: _name,
      ...details
    } = JSON.parse(line);
    const pairs = Object.entries(details).map(([key, value]) => `${key}=${plainly(value)}`);
    const severity = LEVELS[level] ?? 'error';
    const cause = (severity === 'error' && err?.stack) || err?.message;
    const message = printable([msg, ...pairs].join(' '));
    return { source, level: severity, message: cause ? `${message}: ${cause}` : message };
  } catch {
    return { source, level: 'error', message: line };
  }
}

function plainly(value: unknown): string {
  return typeof value === 'string' && /^\S+$/.test(value) ? value : JSON.stringify(value);
}

export function showLogEntry({ source, level, message }: LogEntry): void {
  const time = new Date().toTimeString().slice(0, 8);
  say(`${time} ${level.padEnd(5)} ${source.padEnd(8)} ${message}`, STYLES[level]);
}
