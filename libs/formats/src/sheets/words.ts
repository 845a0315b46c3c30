export const MINUTES_PER_UNIT = { minute: 1, hour: 60, day: 1440, week: 10_080 };
export type TimeUnit = keyof typeof MINUTES_PER_UNIT;

/** A keyword without its case, spaces and punctuation: `Due date`, `due_date` and `dueDate` are one. */
export function keyOf(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#]/gu, '');
}

/** The meanings of a set of keywords. Each meaning has its spellings, with commas between and the best first. */
export class Vocabulary<Meaning extends string = string> {
  private readonly entries = new Map<string, { meaning: Meaning; rank: number }>();

  constructor(readonly spellings: Readonly<Record<Meaning, string>>) {
    for (const meaning of Object.keys(spellings) as Meaning[]) {
      spellings[meaning].split(', ').forEach((spelling, rank) => {
        this.entries.set(keyOf(spelling), { meaning, rank });
      });
    }
  }

  /** Looks up the text as it is, and then without a unit such as `(min)` or `in hours`. */
  find(text: string): { meaning: Meaning; rank: number } | undefined {
    if (text.length > LONGEST_KEYWORD) return undefined;
    return (
      this.entries.get(keyOf(text)) ??
      this.entries.get(keyOf(text.normalize('NFKC').replace(UNIT_SUFFIX, '')))
    );
  }

  meaningOf(text: string): Meaning | undefined {
    return this.find(text)?.meaning;
  }

  /** The usual spelling of a meaning, or of each. */
  nameOf(meaning: Meaning): string {
    return this.spellings[meaning].split(', ')[0];
  }

  names(): string[] {
    return (Object.keys(this.spellings) as Meaning[]).map((meaning) => this.nameOf(meaning));
  }
}

const LONGEST_KEYWORD = 80;
const UNIT_SUFFIX =
  /[([].*[)\]]\W*$|(?:[\s_/]+(?:in[\s_])?|(?<=[a-z])(?=[A-Z]))(?:[Mm]in(?:ute)?s?|MIN(?:UTE)?S?|[Hh](?:ou)?rs?|H(?:OU)?RS?|[Hh]|[Dd]ays|DAYS|[Ww]eeks|WEEKS)\W*$/;

export const TIME_UNITS = new Vocabulary<TimeUnit>({
  minute: 'minutes, minute, mins, min, m',
  hour: 'hours, hour, hrs, hr, h',
  day: 'days, day, d',
  week: 'weeks, week, wks, wk, w',
});

/** The unit that a heading names, as `Duration (min)`, `Hours` and `Min rest hours` do. */
export function unitOfHeading(heading: string): TimeUnit | undefined {
  const words = heading
    .normalize('NFKC')
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .match(/\p{L}+/gu);
  return TIME_UNITS.meaningOf(words?.at(-1) ?? '');
}

export const YES_OR_NO = new Vocabulary({
  yes: 'yes, y, true, 1, x, ja, oui, si, sí, wahr, vrai',
  no: 'no, n, false, 0, nein, non, falsch, faux',
});

export const TOTALS = new Vocabulary({ total: 'Total, totals, grand total, subtotal, sum' });

export function meansNothing(text: string): boolean {
  return /^(none|n\/?a|nil|null)\.?$/i.test(text);
}

export function looksNumeric(cell: string | number): boolean {
  return typeof cell === 'number' || /^[\p{Sc}\s+\-−]*[.,]?\p{Nd}[\p{Nd}\p{Sc}\s.,'’eE+-]*$/u.test(cell);
}
