import { type DateOrder, parseMoment } from './dates';

export type DecimalMark = '.' | ',';

/** Digits alone, or in groups of three behind the other mark, a space or an apostrophe; then decimals. */
const NUMBER_PATTERNS = {
  '.': /^([+-]?)(?=\.?\d)(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ',': /^([+-]?)(?=,?\d)(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d+))?(e[+-]?\d+)?$/i,
};
const CURRENCY = /\s?(?:\p{Sc}|\b(?:EUR|USD|GBP|CHF)\b)\s?/u;
const ANY_LEAP_YEAR = Date.UTC(2000, 0, 1) / 86_400_000;

/** The decimal literal that a cell stands for under each mark; null where it is no number under that mark. */
export function numberReadings(written: string): Record<DecimalMark, string | null> {
  const text = written.normalize('NFKC').replace(CURRENCY, '').replace(/^[−–]/, '-');
  const read = (mark: DecimalMark): string | null => {
    const match = NUMBER_PATTERNS[mark].exec(text);
    if (match === null) return null;
    const [, sign, whole, decimals, exponent = ''] = match;
    return `${sign}${whole.replace(/\D/g, '')}${decimals ? `.${decimals}` : ''}${exponent}`;
  };
  return { '.': read('.'), ',': read(',') };
}

/** How one file writes numbers and dates, learned from the cells that can be read in only one way. */
export class Notation {
  /** Set by the file's settings, which outrank the evidence. */
  statedMark: DecimalMark | undefined;
  statedOrder: DateOrder | undefined;
  private shownMark: DecimalMark | null | undefined;
  private shownOrder: DateOrder | null | undefined;

  constructor(
    private readonly texts: (purpose: 'numbers' | 'dates') => Iterable<string>,
    private readonly separator: string | undefined,
  ) {}

  /** The decimal mark of a number such as `1.234` or `1,234`, or null if nothing tells. */
  markFor(text: string): DecimalMark | null {
    if (this.shownMark === undefined) this.shownMark = markShownBy(this.texts('numbers'));
    const known = this.statedMark ?? this.shownMark;
    if (known !== null) return known;
    // Spreadsheets separate fields with semicolons exactly where the comma is the decimal mark.
    if (this.separator === ';') return text.includes(',') ? ',' : null;
    return this.separator === ',' || text.includes('.') ? '.' : null;
  }

  /** The order in a date such as `01/02/2027`, or null if nothing tells. */
  get order(): DateOrder | null {
    if (this.shownOrder === undefined) this.shownOrder = orderShownBy(this.texts('dates'));
    return this.statedOrder ?? this.shownOrder;
  }
}

function markShownBy(texts: Iterable<string>): DecimalMark | null {
  const shown = new Set<DecimalMark>();
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const readings = numberReadings(text);
    if ((readings['.'] === null) !== (readings[','] === null)) shown.add(readings['.'] === null ? ',' : '.');
  }
  return shown.size === 1 ? [...shown][0] : null;
}

/** A day past the 12th shows the order, and so do dates that follow each other in only one. */
function orderShownBy(texts: Iterable<string>): DateOrder | null {
  const orders = ['dmy', 'mdy'] as const;
  const days = { dmy: new Set<number | undefined>(), mdy: new Set<number | undefined>() };
  for (const text of texts) {
    for (const date of text.match(/(?<![\d/-])\d\d?(?:\/\d\d?(?:\/\d{2,4})?|-\d\d?-\d{2,4})(?![\d/])/g) ??
      []) {
      const readings = orders.map((order) => parseMoment(date, order, ANY_LEAP_YEAR)?.day);
      if (readings.some((day) => day !== undefined))
        for (const [at, order] of orders.entries()) days[order].add(readings[at]);
    }
  }
  const isUnbroken = (order: DateOrder): boolean =>
    days[order].size > 2 &&
    [...days[order]].filter((day) => !days[order].has((day as number) + 1)).length === 1;
  const possible = orders.filter((order) => !days[order].has(undefined));
  const likely = possible.length === 2 ? possible.filter(isUnbroken) : possible;
  return likely.length === 1 ? likely[0] : null;
}
