import { distance } from 'fastest-levenshtein';

/** One thing wrong with a user's input: where, and why. */
export interface Fault {
  /** Such as `tasks[3].after[0]` or `line 12`. Empty for the input as a whole. */
  readonly path: string;
  readonly message: string;
}

export const MAX_FAULTS = 100;

/** The user's input is at fault, not the product: a 400 over HTTP, exit code 2 on the command line. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(readonly faults: readonly Fault[]) {
    super(faults.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('\n'));
  }

  static at(path: string, message: string): InputError {
    return new InputError([{ path, message }]);
  }

  /** The same faults, seen from a document that holds this one at `prefix`. */
  under(prefix: string): InputError {
    return new (this.constructor as typeof InputError)(
      this.faults.map(({ path, message }) => ({ path: joinPath(prefix, path), message })),
    );
  }
}

/** The input as a whole is past a limit on its size: a 413 over HTTP. */
export class TooLargeError extends InputError {}

/** Collects faults so that a user can mend many in one go. */
export class FaultList {
  private readonly faults: Fault[] = [];

  get isFull(): boolean {
    return this.faults.length >= MAX_FAULTS;
  }

  add(path: string, message: string): void {
    if (!this.isFull) this.faults.push({ path, message });
  }

  /** Reports `no task "cutt"; did you mean "cut"?`. */
  addUnknown(path: string, noun: string, name: string, known: Iterable<string>): void {
    if (!this.isFull) this.add(path, `no ${noun} ${quote(name)}${suggestion(name, known)}`);
  }

  /** Reports a count that is past one of the limits. */
  addIfOver(path: string, count: number, noun: string, limit: number): void {
    if (count > limit) this.add(path, `${count} ${noun} are more than the limit of ${limit}`);
  }

  /** Maps each id to its position, and reports those that repeat. */
  indexIds(listPath: string, items: readonly { readonly id?: string }[]): Map<string, number> {
    const positions = new Map<string, number>();
    items.forEach(({ id }, position) => {
      if (id === undefined) return;
      const first = positions.get(id);
      if (first === undefined) positions.set(id, position);
      else this.add(`${listPath}[${position}].id`, `${quote(id)} is already the id of ${listPath}[${first}]`);
    });
    return positions;
  }

  throwIfAny(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }
}

const LONGEST_QUOTE = 80;

/** Users' text for a message: escaped, and cut short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** `; did you mean "cut"?` where a known name is close, otherwise nothing. */
export function suggestion(name: string, known: Iterable<string>): string {
  if (name.length > LONGEST_QUOTE) return '';
  const typed = name.trim().toLowerCase();
  let closest: string | undefined;
  let limit = Math.min(typed.length, Math.max(3, Math.floor(typed.length / 3) + 1));
  for (const candidate of known) {
    if (Math.abs(candidate.length - typed.length) > limit) continue;
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < limit) [closest, limit] = [candidate, edits];
  }
  return closest === undefined ? '' : `; did you mean ${quote(closest)}?`;
}

/** The path of an item or a field: `a[0]`, `a.b` or `a["odd name"]`. */
export function childPath(parent: string, key: string | number): string {
  if (typeof key === 'number') return `${parent}[${key}]`;
  return joinPath(parent, /^[A-Za-z_]\w{0,79}$/.test(key) ? key : `[${quote(key)}]`);
}

export function joinPath(parent: string, child: string): string {
  return parent === '' || child === '' || child.startsWith('[') ? parent + child : `${parent}.${child}`;
}
