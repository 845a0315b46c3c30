import { styleText } from 'node:util';
import { printable } from './text';

export type Style = 'bold' | 'dim' | 'green' | 'yellow' | 'red' | 'cyan';
export type Painter = (style: Style, text: string) => string;

const CLEAR_LINE = '\r\u001b[2K';

let statusLine = '';

function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

function painterFor(stream: 'stdout' | 'stderr'): Painter {
  return (style, text) =>
    isTerminal(process[stream]) && !process.env.NO_COLOR
      ? styleText(style, text, { validateStream: false })
      : text;
}

/** Colours text that is going to standard output, if that is a terminal that wants colour. */
export const paint = painterFor('stdout');
export const paintMessage = painterFor('stderr');

/** Data, to standard output as it is. */
export function write(content: string | Uint8Array): void {
  hideStatus();
  process.stdout.write(content);
}

export function print(lines: string | readonly string[]): void {
  write(`${typeof lines === 'string' ? lines : lines.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  print(printable(JSON.stringify(value)));
}

/** A message, to standard error. It may hold users' text. */
export function say(message: string, style?: Style): void {
  hideStatus();
  const text = message.split('\n').map(printable).join('\n');
  process.stderr.write(`${style === undefined ? text : paintMessage(style, text)}\n`);
}

export function canShowStatus(): boolean {
  return isTerminal(process.stderr);
}

/** A line that the next output replaces. Only a terminal gets it. */
export function showStatus(text: string): void {
  if (!canShowStatus() || text === statusLine) return;
  statusLine = text;
  // With wrapping off, a line that is too long is cut and can still be replaced.
  process.stderr.write(`${CLEAR_LINE}\u001b[?7l${text}\u001b[?7h`);
}

export function hideStatus(): void {
  if (statusLine !== '') process.stderr.write(CLEAR_LINE);
  statusLine = '';
}
