import writeXlsxFile, { type Cell } from 'write-excel-file/node';
import { type OutputCell, type OutputTable, plainCell } from './table';

const LONGEST_TEXT = 32_767;
const WIDTHS = { least: 9, most: 60, rowsMeasured: 500 };

/** A sheet for each table. Text is stored as text, so none of it is ever a formula. */
export async function writeXlsx(tables: readonly OutputTable[]): Promise<Uint8Array> {
  const sheets = tables.map(({ name, header, rows }) => ({
    sheet: name,
    stickyRowsCount: 1,
    stickyColumnsCount: 1,
    columns: header.map((heading, column) => {
      const lengths = rows
        .slice(0, WIDTHS.rowsMeasured)
        .map((row) => String(plainCell(row[column] ?? null) ?? '').length);
      return { width: Math.min(WIDTHS.most, Math.max(WIDTHS.least, heading.length, ...lengths) + 2) };
    }),
    data: [
      header.map(
        (heading): Cell => ({ ...textCell(heading), fontWeight: 'bold', backgroundColor: '#e8edf3' }),
      ),
      ...rows.map((row) => row.map(cellOf)),
    ],
  }));
  return writeXlsxFile(sheets).toBuffer();
}

function textCell(text: string): { type: StringConstructor; value: string } {
  // Workbooks take `_x0041_` for an escape, so its underscore needs one.
  const value = text.slice(0, LONGEST_TEXT).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  // The library looks texts up in a plain object, where `constructor` is taken. It drops the NUL when it writes.
  return { type: String, value: value in Object.prototype ? `${value}\0` : value };
}

function cellOf(cell: OutputCell): Cell {
  if (cell === null || typeof cell === 'number') return cell;
  if (typeof cell === 'string') return textCell(cell);
  if ('text' in cell) return { ...textCell(cell.text), backgroundColor: cell.fill, align: 'center' };
  // A workbook knows no time zones: it holds the time on the clock.
  return { type: Date, value: new Date(`${cell.isoTime.slice(0, 19)}Z`), format: 'yyyy-mm-dd hh:mm' };
}
