import { MAX_FAULTS, quote, suggestion } from '@primalq/problems';
import type { Value } from './value';

/** Each compares a name with all the others, and no more messages than this are shown. */
const MOST_SUGGESTIONS = MAX_FAULTS;

/** A name as it is matched: whatever its case, its spaces, the width of its letters or a full stop after it. */
function folded(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').replace(/\.0*$/, '');
}

/** Things that a sheet refers to by name. An exact match outranks a loose one. */
export class Names<Item> {
  private readonly exact = new Map<string, Item>();
  /** Null where two names differ only in their case. */
  private readonly loose = new Map<string, Item | null>();

  private suggestionsLeft = MOST_SUGGESTIONS;

  constructor(private readonly noun: string) {}

  get items(): Item[] {
    return [...new Set(this.exact.values())];
  }

  get isEmpty(): boolean {
    return this.exact.size === 0;
  }

  readonly has = (name: string): boolean => this.find(name) !== undefined;

  find(name: string): Item | undefined {
    return this.exact.get(name) ?? this.loose.get(folded(name)) ?? undefined;
  }

  /** Gives an item a name, unless the name is taken. */
  set(name: string, item: Item): void {
    if (this.exact.has(name)) return;
    this.exact.set(name, item);
    const key = folded(name);
    this.loose.set(key, this.loose.has(key) && this.loose.get(key) !== item ? null : item);
  }

  /** Adds an item that must be new. */
  declare(name: Value, item: Item): Item {
    const article = /^[aeiou]/.test(this.noun) ? 'an' : 'a';
    if (this.exact.has(name.text)) name.fail(`there is already ${article} ${this.noun} ${quote(name.text)}`);
    this.set(name.text, item);
    return item;
  }

  /** The item of that name, which is made on its first mention. */
  mention(name: Value, make: (id: string) => Item): Item {
    return this.find(name.text) ?? this.declare(name, make(name.text));
  }

  need(name: Value): Item {
    return this.find(name.text) ?? name.fail(this.unknown(name.text));
  }

  unknown(name: string): string {
    const hint = this.suggestionsLeft-- > 0 ? suggestion(name, this.exact.keys()) : '';
    return `no ${this.noun} ${quote(name)}${hint}`;
  }
}
