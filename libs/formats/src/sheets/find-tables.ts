import { suggestion } from '@primalq/problems';
import { columnsOf, type Layout, missingFrom } from './layout';
import { SETTINGS } from './settings';
import { filledCells, placeOfRow, type Sheet, type SheetRow } from './sheet';
import { type Column, Entry, type SheetFile, Table } from './table';
import { keyOf, looksNumeric, TOTALS, unitOfHeading, type Vocabulary } from './words';

/** The first header is looked for in this many rows, and after any empty row. */
export const ROWS_ABOVE_A_HEADER = 30;
const ROWS_TO_JUDGE_A_GRID = 5;
const MOST_TABLES_SIDE_BY_SIDE = 12;

export interface Findings {
  readonly tables: Table[];
  /** Places and messages for the rows that were left out, which matter only if these findings are used. */
  readonly notes: [string, string][];
}

/** Finds a sheet's tables, whether they stand above each other or side by side with an empty column between. */
export function findTables(
  file: SheetFile,
  sheet: Sheet,
  layouts: readonly Layout[],
  settings: Vocabulary,
): Findings {
  const search = (rows: readonly SheetRow[]): Findings =>
    new TableFinder(file, sheet, layouts, settings).read(rows);
  const bands = bandsOf(sheet.rows).map(search);
  if (bands.filter(({ tables }) => tables.length > 0).length < 2) return search(sheet.rows);
  return { tables: bands.flatMap(({ tables }) => tables), notes: bands.flatMap(({ notes }) => notes) };
}

/** The rows of each run of columns that hold something, if there are several. Cells keep their positions. */
function bandsOf(rows: readonly SheetRow[]): SheetRow[][] {
  const filled = new Set<number>();
  for (const { cells } of rows) {
    for (const [column, cell] of cells.entries()) if (cell !== '') filled.add(column);
  }
  const starts = [...filled].filter((column) => !filled.has(column - 1)).sort((a, b) => a - b);
  if (starts.length < 2 || starts.length > MOST_TABLES_SIDE_BY_SIDE) return [];
  return starts.map((start, band) =>
    rows
      .map(({ number, cells }) => ({
        number,
        cells: cells.slice(0, starts[band + 1]).map((cell, column) => (column < start ? '' : cell)),
      }))
      .filter((row) => filledCells(row).length > 0),
  );
}

interface Header {
  readonly layout: Layout;
  readonly columns: Column[];
}

class TableFinder implements Findings {
  readonly tables: Table[] = [];
  readonly notes: [string, string][] = [];
  private rows: readonly SheetRow[] = [];

  constructor(
    private readonly file: SheetFile,
    private readonly sheet: Sheet,
    private readonly layouts: readonly Layout[],
    private readonly settings: Vocabulary,
  ) {}

  read(allRows: readonly SheetRow[]): Findings {
    const rows = allRows.filter(({ cells }) => !/^(#+ |```)/.test(String(cells[0])));
    this.rows = rows;
    let table: Table | undefined;
    let title: string | undefined;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const filled = filledCells(row);
      const isApart =
        rows[at - 1]?.number !== row.number - 1 || (table === undefined && at < ROWS_ABOVE_A_HEADER);
      if (filled.length === 1 && isApart && this.isTitle(at, table)) {
        title = String(filled[0]);
        if (this.settings.find(title.split(':')[0]) && /:\s*\S/.test(title)) this.addSetting(row);
        table = undefined;
        continue;
      }
      const header = this.headerAt(at, isApart || title !== undefined);
      if (header !== undefined) {
        const units = isUnitRow(rows[at + 1]) ? rows[++at] : undefined;
        const columns = header.columns.map((column) => ({
          ...column,
          unit: unitOfHeading(String(units?.cells[column.index] ?? '')) ?? column.unit,
        }));
        table = new Table(this.file, this.sheet, header.layout, row, columns, title ?? this.sheet.name ?? '');
        this.tables.push(table);
      } else if (
        table?.layout !== SETTINGS &&
        this.isSetting(row, table === undefined ? 'outside' : isApart ? 'apart' : 'within')
      ) {
        this.addSetting(row);
        table = undefined;
      } else if (table === undefined) {
        this.noteIfData(row);
      } else if (TOTALS.find(String(filled[0])) && filled.length > 1 && filled.slice(1).every(looksNumeric)) {
        this.note(row, 'looks like a row of totals, and is left out');
      } else {
        table.entries.push(new Entry(table, row));
      }
      title = undefined;
    }
    return this;
  }

  /** A row with one cell is a title if a header or a setting follows. Outside a table it is one unless it is a header. */
  private isTitle(at: number, table: Table | undefined): boolean {
    const next = this.rows[at + 1];
    if (next !== undefined && (this.headerAt(at + 1, true) !== undefined || this.isSetting(next, 'apart')))
      return true;
    return table === undefined && this.headerAt(at, true) === undefined;
  }

  /** The layout that knows the most headings. A header that is not set apart must have no other cell. */
  private headerAt(at: number, isApart: boolean): Header | undefined {
    const row = this.rows[at];
    const filled = filledCells(row);
    if (!isApart && (filled.length < 2 || filled.some(looksNumeric))) return undefined;
    const rowsBelow = this.rows
      .slice(at + 1, at + 1 + ROWS_TO_JUDGE_A_GRID)
      .filter((below, step) => below.number <= row.number + step + 2);
    let best: Header | undefined;
    let bestCount = isApart ? -1 : filled.length - 1;
    for (const layout of [...this.layouts, SETTINGS]) {
      const columns = columnsOf(layout, row);
      const count = columns.filter(({ field }) => field !== undefined).length;
      if (count <= bestCount || missingFrom(layout, columns).length > 0) continue;
      if (layout.fits?.(columns, rowsBelow) ?? true) [best, bestCount] = [{ layout, columns }, count];
    }
    return best;
  }

  /** Within a table, `Start, 0` is a task. Set apart from it, only a name that no task would have is a setting. */
  private isSetting(row: SheetRow, position: 'outside' | 'apart' | 'within'): boolean {
    if (position === 'within') return false;
    const [name, ...values] = filledCells(row).map(String);
    const isName = position === 'outside' || !['start', 'end'].includes(keyOf(name));
    return isName && values.length === 1 && this.settings.find(name) !== undefined;
  }

  /** Makes a table of one row from `Name, value` or `Name: value`. */
  private addSetting(row: SheetRow): void {
    const indexes = row.cells.flatMap((cell, index) => (cell === '' ? [] : [index]));
    const [first, second = first + 1] = indexes;
    const cells = [...row.cells];
    if (indexes.length === 1) [cells[first], cells[second]] = String(cells[first]).split(/:\s*(.*)/s);
    const fieldAt = new Map([
      [first, 'setting'],
      [second, 'value'],
    ]);
    const columns = cells.map((_, index) => ({
      index,
      heading: '',
      field: fieldAt.get(index),
      unit: undefined,
    }));
    const table = new Table(this.file, this.sheet, SETTINGS, row, columns, '');
    table.entries.push(new Entry(table, { number: row.number, cells }));
    this.tables.push(table);
  }

  private noteIfData(row: SheetRow): void {
    const [first, ...others] = filledCells(row);
    const hint = others.length === 1 ? suggestion(String(first), this.settings.names()) : '';
    if (hint !== '' || others.some(looksNumeric))
      this.note(row, `is under no header that is known, and is left out${hint}`);
  }

  private note(row: SheetRow, message: string): void {
    this.notes.push([placeOfRow(this.sheet, row.number), message]);
  }
}

const UNIT = /^([-–—%#hd]|\p{Sc}|[([]\D*[)\]]|EUR|USD|GBP|[Mm]in(ute)?s?|[Hh](ou)?rs|[Dd]ays|[Ww]eeks)$/u;

function isUnitRow(row: SheetRow | undefined): boolean {
  const filled = row === undefined ? [] : filledCells(row).map(String);
  // In a list of names, a lone letter in the first column is one of them.
  return (
    filled.length > 0 && filled.every((cell) => UNIT.test(cell)) && !/^[hd]$/.test(String(row?.cells[0]))
  );
}
