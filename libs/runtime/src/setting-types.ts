/** One setting: where it is read from, and how. `parse` throws an `Error` that says what was expected. */
export interface Setting<Value> {
  readonly variable: string;
  /** The command-line flag with its placeholder, for the settings that have one. */
  readonly flag?: string;
  readonly description: string;
  /** As a user would type it. Empty for a setting that is off unless given. */
  readonly fallback: string;
  parse(text: string): Value;
}

export function asText(text: string): string {
  return text;
}

export function asList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '');
}

export function asWhole(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new Error(
      `must be a whole number, ${most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `${least} to ${most}`}`,
    );
  };
}

export function asOneOf<const Word extends string>(...words: Word[]): (text: string) => Word {
  return (text) => {
    const word = words.find((candidate) => candidate === text.toLowerCase());
    if (word === undefined) throw new Error(`must be one of ${words.join(', ')}`);
    return word;
  };
}

function asQuantity(units: Record<string, number>, examples: string): (text: string) => number {
  return (text) => {
    const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([a-z]*)$/.exec(text.toLowerCase()) ?? [];
    const quantity = Math.round(Number(amount) * units[unit]);
    if (!(quantity > 0)) throw new Error(`must be more than 0 and look like ${examples}`);
    return quantity;
  };
}

/** In milliseconds. A bare number is seconds. */
export const asDuration = asQuantity(
  { ms: 1, '': 1e3, s: 1e3, m: 6e4, min: 6e4, h: 3.6e6, d: 8.64e7 },
  '500ms, 30s, 5m, 2h or 7d',
);

export const asBytes = asQuantity(
  { '': 1, b: 1, kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 },
  '512kB, 64MB or 2GB',
);
