import {
  type Fault,
  InputError,
  type InputLimits,
  MAX_FAULTS,
  type Problem,
  quote,
  suggestion,
  validateProblem,
} from '@primalq/problems';
import type { Layout } from './layout';
import { SETTINGS } from './settings';
import { placeOfRow } from './sheet';
import { Entry, type Table } from './table';
import type { Value } from './value';
import { unitOfHeading, type Vocabulary } from './words';

/** A table with the rows that belong to one problem. */
export interface Part {
  readonly table: Table;
  readonly entries: readonly Entry[];
}

/** How one kind of problem is laid out in sheets. */
export interface SheetKind {
  /** Of two that know as many of a header's cells, the earlier is taken. */
  readonly layouts: readonly Layout[];
  readonly settings: Vocabulary;
  build(reading: Reading): Problem;
}

/** One problem's tables and settings, and the way back from the problem to its rows. */
export class Reading {
  private readonly settings = new Map<string, Value>();
  private readonly sources = new Map<object, Entry | Value>();

  constructor(
    private readonly allParts: readonly Part[],
    known: Vocabulary,
  ) {
    for (const entry of this.entries(SETTINGS)) {
      const name = entry.need('setting');
      const setting = known.meaningOf(name.text);
      const value = entry.get('value');
      if (setting === undefined) {
        name.warn(`no setting ${quote(name.text)}, so it is left out${suggestion(name.text, known.names())}`);
      } else if (value !== undefined) {
        this.settings.set(setting, value.inUnit(unitOfHeading(name.text)));
      }
    }
  }

  parts(layout: Layout): Part[] {
    return this.allParts.filter(({ table }) => table.layout === layout);
  }

  entries(layout: Layout): Entry[] {
    return this.parts(layout).flatMap(({ entries }) => entries);
  }

  /** The last value given for it. */
  get(setting: string): Value | undefined {
    return this.settings.get(setting);
  }

  /** Remembers where an item of the problem came from. */
  from<Item extends object>(source: Entry | Value, item: Item): Item {
    this.sources.set(item, source);
    return item;
  }

  /** Validates the problem, with rows and columns in place of paths. */
  validate(problem: Problem, limits: InputLimits): Problem {
    try {
      return validateProblem(problem, limits);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.faults.map((fault) => this.placed(fault, problem)));
    }
  }

  private placed({ path, message }: Fault, problem: Problem): Fault {
    const valueAt = (itemPath: string): Value | undefined => {
      const [, list, index, field = ''] = /^(\w+)\[(\d+)\](?:\.(\w+))?/.exec(itemPath) ?? [];
      if (list === undefined) return this.get(itemPath.slice(itemPath.lastIndexOf('.') + 1));
      const source = this.sources.get(
        (problem as unknown as Record<string, object[]>)[list]?.[Number(index)],
      );
      return source instanceof Entry ? source.placeOf(field) : source;
    };
    const rowAt = (itemPath: string): string => {
      const value = valueAt(itemPath);
      return value === undefined ? itemPath : placeOfRow(value.table.sheet, value.row);
    };
    return { path: valueAt(path)?.place ?? path, message: message.replace(/\b\w+\[\d+\]$/, rowAt) };
  }
}

/** Visits every item even if some fail, so that the user can mend many rows in one go. */
export function readEach<Item>(items: Iterable<Item>, read: (item: Item) => void): void {
  const faults = new Map<string, Fault>();
  for (const item of items) {
    try {
      read(item);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) faults.set(fault.path + fault.message, fault);
      if (faults.size >= MAX_FAULTS) break;
    }
  }
  if (faults.size > 0) throw new InputError([...faults.values()].slice(0, MAX_FAULTS));
}

/** The same object without its undefined fields and empty lists. */
export function compact<Fields extends object>(fields: Fields): Fields {
  const isGiven = (value: unknown): boolean =>
    value !== undefined && !(Array.isArray(value) && value.length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => isGiven(value))) as Fields;
}

/** Reads a field whose blank cells repeat the one above, as merged cells do once they are saved as CSV. */
export function filledDown(entries: readonly Entry[], field: string): (Value | undefined)[] {
  let above: Value | undefined;
  return entries.map((entry) => {
    above = entry.get(field) ?? (above?.table === entry.table ? above : undefined);
    return above;
  });
}
