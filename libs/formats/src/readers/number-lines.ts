import { InputError, quote } from '@primalq/problems';

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly words: readonly string[];
}

/** The lines that hold something, without comments, for the shop and project formats. */
export class LineReader {
  private readonly pattern = /([^\r\n]*)(?:\r\n|\r|\n|$)/y;
  private lineNumber = 0;
  private upcoming: Line | undefined;

  constructor(private readonly text: string) {
    this.upcoming = this.scan();
  }

  peek(): Line | undefined {
    return this.upcoming;
  }

  /** `expected` says what is missing if the file has ended. */
  take(expected: string): Line {
    const line = this.upcoming;
    if (line === undefined) {
      throw InputError.at(`line ${Math.max(1, this.lineNumber)}`, `the file ends before ${expected}`);
    }
    this.upcoming = this.scan();
    return line;
  }

  /** Passes over titles and headings, to the next line that starts with a number. */
  takeNumbers(expected: string): NumberReader {
    while (this.upcoming !== undefined && !startsWithNumber(this.upcoming)) this.take(expected);
    return new NumberReader(this.take(expected));
  }

  /** Whether more than `count` lines are still to be taken. */
  hasMoreThan(count: number): boolean {
    const rest = new LineReader(this.text.slice(this.pattern.lastIndex));
    for (let seen = 1; seen < count && rest.peek() !== undefined; seen++) rest.take('a line');
    return rest.peek() !== undefined;
  }

  expectEnd(last: string): void {
    if (this.upcoming !== undefined) throw faultAt(this.upcoming, `there is more text after ${last}`);
  }

  private scan(): Line | undefined {
    while (this.pattern.lastIndex < this.text.length) {
      const content = (this.pattern.exec(this.text)?.[1] ?? '').split('#', 1)[0].trim();
      this.lineNumber++;
      if (content !== '') return { number: this.lineNumber, words: content.split(/\s+/) };
    }
    return undefined;
  }
}

/** Reads one line's whole numbers from left to right. */
export class NumberReader {
  private position = 0;

  constructor(readonly line: Line) {}

  get remaining(): number {
    return this.line.words.length - this.position;
  }

  next(meaning: string, least = 0, most = Number.MAX_SAFE_INTEGER): number {
    if (this.remaining === 0) throw faultAt(this.line, `the line ends before ${meaning}`);
    const word = this.line.words[this.position++];
    if (!/^-?\d+$/.test(word))
      throw faultAt(this.line, `${meaning} must be a whole number, not ${quote(word)}`);
    const value = Number(word);
    if (value >= least && value <= most) return value + 0;
    const allowed = value < least ? `at least ${least}` : `at most ${most}`;
    throw faultAt(this.line, `${meaning} must be ${allowed}, not ${word.slice(0, 40)}`);
  }

  expectEnd(last: string): void {
    if (this.remaining > 0) throw faultAt(this.line, `the line goes on after ${last}`);
  }
}

export function startsWithNumber({ words }: Line): boolean {
  return /^-?\d+$/.test(words[0]);
}

export function faultAt({ number }: Line, message: string): InputError {
  return InputError.at(`line ${number}`, message);
}

/** How much of a text is enough to tell its format. */
const OPENING_LENGTH = 1 << 18;

/** Whether `read` finds no fault in the opening of the text. */
export function opensWell(text: string, read: (lines: LineReader) => boolean): boolean {
  try {
    return read(new LineReader(text.slice(0, OPENING_LENGTH)));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
