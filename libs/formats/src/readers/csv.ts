import { InputError, type InputLimits } from '@primalq/problems';
import { CsvError, parse } from 'csv-parse/sync';
import { isKnownHeading } from '../sheets/kinds';
import { cellCounter, placeOfRow, type Sheet, type SheetRow, tidy } from '../sheets/sheet';

const SEPARATORS = [',', ';', '\t', '|'];
const EXCEL_SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*\r?\n/i;
const MOST_COLUMNS = 16_384;
const LINES_TO_RECOGNISE = 200;

export function readCsv(text: string, limits: InputLimits): Sheet {
  const declared = EXCEL_SEPARATOR_LINE.exec(text);
  const separator = declared?.[1] ?? separatorOf(text);
  // The parser holds a whole record before it shows it, so the cells are counted first.
  const count = cellCounter(limits);
  for (const mark of [separator, '\n']) {
    for (let at = text.indexOf(mark); at !== -1; at = text.indexOf(mark, at + 1)) count(1);
  }

  const rows: SheetRow[] = [];
  recordsOf(text.slice(declared?.[0].length), separator).forEach((record, index) => {
    if (record.length > MOST_COLUMNS) {
      throw InputError.at(
        placeOfRow({}, index + 1),
        `has more than the ${MOST_COLUMNS} columns that a spreadsheet can have`,
      );
    }
    const cells = record.map(tidy);
    if (cells.some((cell) => cell !== '')) rows.push({ number: index + 1, cells });
  });
  return { separator, rows };
}

function recordsOf(text: string, delimiter: string): string[][] {
  const options = {
    delimiter,
    record_delimiter: ['\r\n', '\n'],
    relax_column_count: true,
    relax_quotes: true,
  };
  try {
    try {
      return parse(text, { ...options, trim: true });
    } catch {
      // Trimming finds the quotes in `a, "b"`, but refuses a field such as `"A" frame`.
      return parse(text, options);
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is never closed' : error.message;
    throw InputError.at(placeOfRow({}, Number(error.records) + 1), cause);
  }
}

/** The separator that brings out the most known headings, and then the one that is on the most lines. */
function separatorOf(text: string): string {
  const lines = text.split('\n', LINES_TO_RECOGNISE).map((line) => line.slice(0, 1000));
  const merits = SEPARATORS.map((separator) => {
    const records = lines.map((line) => line.split(separator)).filter((fields) => fields.length > 1);
    return records.flat().filter(isKnownHeading).length * LINES_TO_RECOGNISE + records.length;
  });
  return SEPARATORS[merits.indexOf(Math.max(...merits))];
}
