import { MINUTES_PER_DAY } from '@primalq/problems';
import { clockText, isoOfSerial } from '../sheets/dates';
import type { XlsxPackage } from './xlsx-package';

/** A workbook stores dates and times as numbers of days. Only a cell's format tells them from other numbers. */
export type NumberStyle = 'number' | 'date' | 'time';

/** The built-in formats of ECMA-376, with those of the East Asian locales. */
function builtInStyle(id: number): NumberStyle {
  const within = (from: number, to: number): boolean => id >= from && id <= to;
  if (within(18, 21) || within(32, 35) || within(45, 47)) return 'time';
  return within(14, 22) || within(27, 36) || within(50, 58) ? 'date' : 'number';
}

function styleOfCode(code: string): NumberStyle {
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  if (/[dy]|mmm/i.test(letters)) return 'date';
  return /[hs]/i.test(letters) ? 'time' : 'number';
}

/** By the index that cells give in their `s` attribute. */
export async function readNumberStyles(workbook: XlsxPackage, path: string): Promise<NumberStyle[]> {
  const custom = new Map<number, NumberStyle>();
  const styles: NumberStyle[] = [];
  let isInCellFormats = false;
  await workbook.visit(path, {
    open: (element, { numFmtId, formatCode = '' }) => {
      const id = Number(numFmtId);
      if (element === 'numFmt') custom.set(id, styleOfCode(formatCode.slice(0, 255)));
      else if (element === 'cellXfs') isInCellFormats = true;
      else if (element === 'xf' && isInCellFormats) styles.push(custom.get(id) ?? builtInStyle(id));
    },
    close: (element) => {
      if (element === 'cellXfs') isInCellFormats = false;
    },
  });
  return styles;
}

const DAYS_FROM_1900_TO_1904 = 1462;
const SERIAL_OF_YEAR_10000 = 2_958_466;

export function dateText(days: number, style: NumberStyle, startsIn1904: boolean): string | null {
  const serial = days + (startsIn1904 ? DAYS_FROM_1900_TO_1904 : 0);
  if (style === 'number' || !(days >= 0 && serial < SERIAL_OF_YEAR_10000)) return null;
  return style === 'time' || days < 1 ? clockText(Math.round(days * MINUTES_PER_DAY)) : isoOfSerial(serial);
}
