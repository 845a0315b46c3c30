const INPUT_ENDING = /\.(json|ndjson|jsonl|mps|lp|csv|tsv|xlsx|txt|sm|mm|fjs|jss)(\.gz)?(?=$|:\d+$)/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they have no place in a file's name
const UNFIT = /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069/\\:*?"<>|]/g;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;
/** At up to four bytes each, this many characters and an ending fit in a file's name. */
const LONGEST_STEM = 55;

/** Turns problems' names into file names that stay inside one folder and differ, whatever the letter case. */
export class FileNames {
  private readonly uses = new Map<string, number>();

  take(name: string): string {
    const safe = name
      .replace(INPUT_ENDING, '')
      .replace(UNFIT, '_')
      .replace(/^[.\s-]+/, '_')
      .replace(WINDOWS_DEVICE, '$1_');
    const stem = Buffer.from([...safe].slice(0, LONGEST_STEM).join('')).toString() || 'problem';
    const keyOf = (text: string): string => text.normalize().toLowerCase();

    let count = this.uses.get(keyOf(stem)) ?? 0;
    let unique = stem;
    while (this.uses.has(keyOf(unique))) unique = `${stem}-${++count}`;
    this.uses.set(keyOf(stem), count).set(keyOf(unique), 1);
    return unique;
  }
}
