import {
  type Exact,
  exact,
  InputError,
  measureDecimal,
  type Numeric,
  quote,
  suggestion,
  toExact,
} from '@primalq/problems';
import { numericOf } from '../numbers';
import { isDateSerial, isoDate, isoOfSerial, type Moment, parseMoment, parseTimeOfDay } from './dates';
import { numberReadings } from './notation';
import { type Cell, columnLetters, placeOfRow } from './sheet';
import type { Column, Table } from './table';
import { MINUTES_PER_UNIT, TIME_UNITS, type TimeUnit, type Vocabulary, YES_OR_NO } from './words';

/** A length of time. Its unit is the cell's own, or else the column's, or unknown. */
export interface Span {
  readonly amount: Exact;
  readonly unit: TimeUnit | undefined;
}

/** One cell, or one item of a list in a cell. It reads itself as what is asked for, or fails with its place. */
export class Value {
  constructor(
    private readonly cell: Cell,
    readonly table: Table,
    readonly row: number,
    readonly column: Column,
  ) {}

  /** On one line, with single spaces. */
  get text(): string {
    return String(this.cell).replace(/\s+/g, ' ');
  }

  get place(): string {
    const { index, heading } = this.column;
    const name = heading === '' ? '' : ` (${quote(heading)})`;
    return `${placeOfRow(this.table.sheet, this.row)}, column ${columnLetters(index)}${name}`;
  }

  fail(cause: string): never {
    throw InputError.at(this.place, cause);
  }

  expected(what: string, hint = ''): never {
    this.fail(`expected ${what}, found ${quote(this.text)}${hint}`);
  }

  warn(message: string): void {
    this.table.file.warnings.add(this.place, message);
  }

  /** A piece of this cell. */
  part(text: string): Value {
    return new Value(text.trim(), this.table, this.row, this.column);
  }

  /** The same cell, as though its column had this unit. */
  inUnit(unit: TimeUnit | undefined): Value {
    return new Value(this.cell, this.table, this.row, { ...this.column, unit });
  }

  /**
   * The items of a list. A known name is kept whole, whatever it holds. Semicolons, line breaks and commas
   * always separate; `and`, `&`, `+`, `/` and spaces do where every piece is known.
   */
  items(isKnown: (text: string) => boolean = () => false): Value[] {
    const pieces = (text: string, separator: RegExp): string[] =>
      text
        .split(separator)
        .map((piece) => piece.trim())
        .filter((piece) => piece !== '');
    const split = (texts: string[], separator: RegExp, needsKnown: boolean): string[] =>
      texts.flatMap((text) => {
        if (!separator.test(text) || isKnown(text)) return [text];
        return !needsKnown || pieces(text, separator).every(isKnown) ? pieces(text, separator) : [text];
      });
    let texts = [String(this.cell)];
    for (const separator of [/[;；]/, /\n/, /[,，、]/]) texts = split(texts, separator, false);
    for (const separator of [/ and |[&+/|]/i, /\s/]) texts = split(texts, separator, true);
    return texts.map((text) => this.part(text));
  }

  number(): Numeric {
    if (typeof this.cell === 'number') return this.cell;
    if (/^\d{1,15}$/.test(this.cell)) return Number(this.cell);
    const { notation, limits } = this.table.file;
    const readings = numberReadings(this.cell);
    let literal = readings['.'] ?? readings[','] ?? this.expected('a number');
    if (literal !== (readings[','] ?? literal)) {
      const both = `${Number(literal)} or ${Number(readings[','])}`;
      const mark =
        notation.markFor(this.cell) ??
        this.fail(
          `${quote(this.text)} could be ${both}; write it without a thousands mark, or add the setting "Decimal mark"`,
        );
      literal = readings[mark] as string;
    }
    const { digits = 0, exponent = 0 } = measureDecimal(literal) ?? {};
    if (digits > limits.digits || exponent > limits.exponent) {
      this.fail(`is past the limit of ${limits.digits} digits and an exponent of ${limits.exponent}`);
    }
    return numericOf(literal, limits);
  }

  /** A whole number, not negative. */
  count(): number {
    const count = toExact(this.number());
    return typeof count === 'number' && count >= 0 ? count : this.expected('a whole number, 0 or more');
  }

  isYes(): boolean {
    return /^[✓✔☑✅]/u.test(this.text) || this.oneOf(YES_OR_NO) === 'yes';
  }

  oneOf<Meaning extends string>(words: Vocabulary<Meaning>): Meaning {
    const names = words.names();
    return words.meaningOf(this.text) ?? this.expected(names.join(' or '), suggestion(this.text, names));
  }

  /** `90`, `1.5 h`, `1:30`, `1h 30m` or `2 days`. */
  span(): Span {
    const text = this.text.normalize('NFKC');
    const clock = /^(\d{1,9}) ?(?::|h[a-z]* ?)([0-5]?\d)(?::00| ?m[a-z]*)?$/i.exec(text);
    if (clock !== null) return { amount: Number(clock[1]) * 60 + Number(clock[2]), unit: 'minute' };
    const word = /(?<=[\d ])[a-z]{1,7}\.?$/i.exec(text);
    const unit = word === null ? undefined : TIME_UNITS.meaningOf(word[0]);
    const amount = unit === undefined ? this : this.part(text.slice(0, word?.index));
    return { amount: toExact(amount.number()), unit: unit ?? this.column.unit };
  }

  /** A span in whole minutes. */
  minutes(usualUnit: TimeUnit): number {
    const { amount, unit = usualUnit } = this.span();
    const minutes = exact.multiply(amount, MINUTES_PER_UNIT[unit]);
    return typeof minutes === 'number' && minutes >= 0 ? minutes : this.expected('a length in whole minutes');
  }

  /** Minutes since midnight. */
  timeOfDay(): number {
    return parseTimeOfDay(this.text) ?? this.expected('a time of day such as 07:30');
  }

  /** A date, with or without a time. One without a year is the first such date from the day `notBefore` on. */
  moment(notBefore?: number): Moment {
    const text = isDateSerial(this.text) ? isoOfSerial(Number(this.text)) : this.text;
    const [dmy, mdy] = [parseMoment(text, 'dmy', notBefore), parseMoment(text, 'mdy', notBefore)];
    if (dmy === null || mdy === null || dmy.day === mdy.day)
      return dmy ?? mdy ?? this.expected('a date such as 2027-03-22');
    const { order } = this.table.file.notation;
    if (order !== null) return order === 'dmy' ? dmy : mdy;
    const both = `${isoDate(dmy.day)} or ${isoDate(mdy.day)}`;
    this.fail(
      `${quote(text)} could be ${both}; write it in that way, or add the setting "Date order" with DMY or MDY`,
    );
  }
}

export function looksLikeDate(text: string): boolean {
  return (parseMoment(text, 'dmy', 0) ?? parseMoment(text, 'mdy', 0)) !== null;
}
