import { type InputLimits, quote, suggestion } from '@primalq/problems';
import type { Warnings } from '../warnings';
import { type Layout, otherColumns } from './layout';
import type { Notation } from './notation';
import type { Sheet, SheetRow } from './sheet';
import { Value } from './value';
import type { TimeUnit } from './words';

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly field: string | undefined;
  readonly unit: TimeUnit | undefined;
}

/** What the tables of one file share. */
export interface SheetFile {
  readonly limits: InputLimits;
  readonly warnings: Warnings;
  readonly notation: Notation;
}

/** A header and the rows under it. */
export class Table {
  readonly entries: Entry[] = [];
  private readonly claimed = new Set<number>();
  private readonly byField = new Map<string | undefined, Column[]>();

  constructor(
    readonly file: SheetFile,
    readonly sheet: Sheet,
    readonly layout: Layout,
    readonly header: SheetRow,
    readonly columns: readonly Column[],
    /** The line above the header, or else the sheet's name. */
    readonly title: string,
  ) {
    for (const column of columns) {
      if (column.field === undefined) continue;
      const own = this.byField.get(column.field);
      if (own === undefined) this.byField.set(column.field, [column]);
      else own.push(column);
    }
  }

  columnsFor(field: string): readonly Column[] {
    return this.byField.get(field) ?? [];
  }

  has(field: string): boolean {
    return this.byField.has(field);
  }

  heading(column: Column): Value {
    return new Value(this.header.cells[column.index] ?? '', this, this.header.number, {
      ...column,
      heading: '',
    });
  }

  /** The columns that are no field and that `wanted` takes. They draw no warning. */
  claim(wanted: (heading: string, column: Column) => boolean): Column[] {
    const columns = otherColumns(this.columns).filter((column) => wanted(column.heading, column));
    this.use(columns);
    return columns;
  }

  use(columns: readonly Column[]): void {
    for (const { index } of columns) this.claimed.add(index);
  }

  /** Refuses what would lose data: two columns for one field, and a CSV row that has more fields than the header. */
  inspect(): void {
    for (const [field, [first, second]] of this.byField) {
      if (second === undefined || this.layout.lists?.includes(field as string)) continue;
      this.heading(second).fail(`there is already a column ${quote(first.heading)}`);
    }
    const last = this.columns[this.columns.length - 1];
    if (this.sheet.separator === undefined || this.layout.lists?.includes(last.field ?? '')) return;
    for (const entry of this.entries) {
      entry
        .beyondHeader()[0]
        ?.fail(
          `the row has more fields than the header; put quotes round a value that holds ${quote(this.sheet.separator)}`,
        );
    }
  }

  warnOfUnreadColumns(): void {
    const { fields, name } = this.layout;
    const unused = Object.keys(fields.spellings)
      .filter((field) => !this.has(field))
      .map((field) => fields.nameOf(field));
    for (const column of this.columns) {
      if (column.field !== undefined || this.claimed.has(column.index)) continue;
      if (column.heading === '') {
        this.entries
          .find((entry) => entry.at(column))
          ?.at(column)
          ?.warn('the column has no heading, and is left out');
      } else {
        const hint = suggestion(column.heading, unused);
        this.heading(column).warn(
          `the column ${quote(column.heading)} is not one of a ${name}, and is left out${hint}`,
        );
      }
    }
    if (this.sheet.separator !== undefined) return;
    this.entries
      .find((entry) => entry.beyondHeader().length > 0)
      ?.beyondHeader()[0]
      .warn('the column has no heading, and is left out');
  }
}

/** One row of a table. A blank cell, or one with only a dash, has no value. */
export class Entry {
  constructor(
    readonly table: Table,
    readonly row: SheetRow,
  ) {}

  at(column: Column): Value | undefined {
    const cell = this.row.cells[column.index] ?? '';
    const isBlank = typeof cell === 'string' && /^[-–—]*$/.test(cell);
    return isBlank ? undefined : new Value(cell, this.table, this.row.number, column);
  }

  get(field: string): Value | undefined {
    const [column] = this.table.columnsFor(field);
    return column && this.at(column);
  }

  need(field: string): Value {
    return (
      this.get(field) ??
      this.placeOf(field).fail(`the ${this.table.layout.fields.nameOf(field).toLowerCase()} is missing`)
    );
  }

  /** The items of a list, from all its columns. A list in a CSV file's last column may lack its quotes. */
  list(field: string, isKnown?: (text: string) => boolean): Value[] {
    const { columns, sheet } = this.table;
    const cells = this.table.columnsFor(field).flatMap((column) => this.at(column) ?? []);
    const runsOn = sheet.separator !== undefined && columns[columns.length - 1].field === field;
    return cells.concat(runsOn ? this.beyondHeader() : []).flatMap((cell) => cell.items(isKnown));
  }

  /** Where to point in a message about a field: its cell, even if blank, or else the row's first. */
  placeOf(field: string): Value {
    const column =
      this.table.columnsFor(field)[0] ??
      this.table.columns.find((other) => this.at(other)) ??
      this.table.columns[0];
    return new Value(this.row.cells[column.index] ?? '', this.table, this.row.number, column);
  }

  beyondHeader(): Value[] {
    const values: Value[] = [];
    for (let index = this.table.columns.length; index < this.row.cells.length; index++) {
      const value = this.at({ index, heading: '', field: undefined, unit: undefined });
      if (value !== undefined) values.push(value);
    }
    return values;
  }
}
