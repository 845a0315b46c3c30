import {
  DEFAULT_LIMITS,
  InputError,
  type InputLimits,
  quote,
  type RosterCover,
  type RosterEmployee,
  type RosterProblem,
  type RosterRequest,
  type RosterShift,
  suggestion,
  validateProblem,
} from '@primalq/problems';

/** The columns of each section. A row of days off may have any number of days. */
const COLUMNS = {
  SECTION_HORIZON: ['Days'],
  SECTION_SHIFTS: ['ShiftID', 'Length', 'CannotFollow'],
  SECTION_STAFF: [
    'ID',
    'MaxShifts',
    'MaxTotalMinutes',
    'MinTotalMinutes',
    'MaxConsecutiveShifts',
    'MinConsecutiveShifts',
    'MinConsecutiveDaysOff',
    'MaxWeekends',
  ],
  SECTION_DAYS_OFF: ['EmployeeID', 'DayIndex'],
  SECTION_SHIFT_ON_REQUESTS: ['EmployeeID', 'Day', 'ShiftID', 'Weight'],
  SECTION_SHIFT_OFF_REQUESTS: ['EmployeeID', 'Day', 'ShiftID', 'Weight'],
  SECTION_COVER: ['Day', 'ShiftID', 'Requirement', 'WeightForUnder', 'WeightForOver'],
};
type Section = keyof typeof COLUMNS;
const REQUIRED_SECTIONS: Section[] = ['SECTION_HORIZON', 'SECTION_SHIFTS', 'SECTION_STAFF', 'SECTION_COVER'];

/** Whether the text has a section heading of the shift scheduling benchmark near its start. */
export function looksLikeRosterBenchmark(text: string): boolean {
  return /^[ \t\uFEFF]*SECTION_(HORIZON|SHIFTS|STAFF)[ \t,]*(#.*)?$/im.test(text.slice(0, 65_536));
}

/**
 * Reads the shift scheduling benchmark of Curtois and Qu, whose rules mean what the `roster` kind's do.
 * The problem is validated. Throws an `InputError` that gives the line and the cause.
 */
export function readRosterBenchmark(text: string, limits: InputLimits = DEFAULT_LIMITS): RosterProblem {
  const sections = splitSections(text);
  const rowsOf = (section: Section): Row[] => sections.get(section) ?? [];
  const [horizon, surplus] = rowsOf('SECTION_HORIZON');
  if (horizon === undefined) throw InputError.at('SECTION_HORIZON', 'needs the number of days');
  if (surplus !== undefined) throw surplus.error('SECTION_HORIZON takes one number');
  const days = horizon.whole(0);

  const employees = rowsOf('SECTION_STAFF').map(readEmployee);
  addDaysOff(rowsOf('SECTION_DAYS_OFF'), employees, days);
  const requestRows = [...rowsOf('SECTION_SHIFT_ON_REQUESTS'), ...rowsOf('SECTION_SHIFT_OFF_REQUESTS')];
  const problem: RosterProblem = {
    kind: 'roster',
    days,
    shifts: rowsOf('SECTION_SHIFTS').map(readShift),
    employees,
    cover: rowsOf('SECTION_COVER').map(readCover),
    requests: requestRows.map(readRequest),
  };
  return validateByLine(problem, limits, {
    days: [horizon],
    shifts: rowsOf('SECTION_SHIFTS'),
    employees: rowsOf('SECTION_STAFF'),
    cover: rowsOf('SECTION_COVER'),
    requests: requestRows,
  });
}

class Row {
  constructor(
    readonly line: number,
    readonly section: Section,
    readonly fields: readonly string[],
  ) {}

  error(message: string): InputError {
    return InputError.at(`line ${this.line}`, message);
  }

  id(column: number): string {
    if (!this.fields[column]) throw this.error(`${this.nameOf(column)} is missing`);
    return this.fields[column];
  }

  whole(column: number, text = this.id(column)): number {
    // The published files write some zeros as -0.
    if (/^(\+?\d{1,15}|-0)$/.test(text)) return Math.abs(Number(text));
    throw this.error(`${this.nameOf(column)} must be a whole number from 0 up, not ${quote(text)}`);
  }

  list(column: number): string[] {
    const items = (this.fields[column] ?? '').split('|');
    return items.map((item) => item.trim()).filter((item) => item !== '');
  }

  private nameOf(column: number): string {
    const names = COLUMNS[this.section];
    return names[Math.min(column, names.length - 1)];
  }
}

function splitSections(text: string): Map<Section, Row[]> {
  const sections = new Map<Section, Row[]>();
  let section: Section | undefined;
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    const fields = line
      .replace(/(^|\s)#.*/, '')
      .split(',')
      .map((field) => field.trim());
    while (fields.at(-1) === '') fields.pop();
    if (fields.length === 0) continue;
    const fault = (message: string): InputError => InputError.at(`line ${index + 1}`, message);
    const heading = fields[0].toUpperCase();
    if (fields.length === 1 && heading.startsWith('SECTION_')) {
      if (!Object.hasOwn(COLUMNS, heading)) {
        throw fault(`no section ${quote(fields[0])}${suggestion(heading, Object.keys(COLUMNS))}`);
      }
      section = heading as Section;
      if (sections.has(section)) throw fault(`${section} is given twice`);
      sections.set(section, []);
    } else if (section === undefined) {
      throw fault(`expected a heading such as SECTION_HORIZON, not ${quote(line.trim())}`);
    } else if (section !== 'SECTION_DAYS_OFF' && fields.length > COLUMNS[section].length) {
      throw fault(`has ${fields.length} fields, and a row of ${section} has ${COLUMNS[section].join(', ')}`);
    } else {
      sections.get(section)?.push(new Row(index + 1, section, fields));
    }
  }
  const missing = REQUIRED_SECTIONS.find((required) => !sections.has(required));
  if (missing !== undefined) throw InputError.at(missing, 'is missing');
  return sections;
}

function readShift(row: Row): RosterShift {
  return { id: row.id(0), minutes: row.whole(1), notFollowedBy: row.list(2) };
}

function readEmployee(row: Row): RosterEmployee {
  const maxShifts = new Map<string, number>();
  for (const item of row.list(1)) {
    const [shift, most, ...rest] = item.split('=').map((part) => part.trim());
    if (most === undefined || rest.length > 0) {
      throw row.error(`MaxShifts takes items such as D=14, not ${quote(item)}`);
    }
    if (maxShifts.has(shift)) throw row.error(`MaxShifts gives ${quote(shift)} twice`);
    maxShifts.set(shift, row.whole(1, most));
  }
  return {
    id: row.id(0),
    maxShifts: Object.fromEntries(maxShifts),
    maxMinutes: row.whole(2),
    minMinutes: row.whole(3),
    maxConsecutiveDays: row.whole(4),
    minConsecutiveDays: row.whole(5),
    minConsecutiveDaysOff: row.whole(6),
    maxWeekends: row.whole(7),
  };
}

function addDaysOff(rows: readonly Row[], employees: readonly RosterEmployee[], days: number): void {
  const byId = new Map(employees.map((employee) => [employee.id, employee]));
  for (const row of rows) {
    const id = row.id(0);
    const employee = byId.get(id);
    if (employee === undefined) throw row.error(`no employee ${quote(id)}${suggestion(id, byId.keys())}`);
    employee.unavailable ??= [];
    for (let column = 1; column < row.fields.length; column++) {
      const day = row.whole(column);
      if (day >= days) throw row.error(`there is no day ${day}: the horizon has ${days}, counted from 0`);
      employee.unavailable.push(day);
    }
  }
}

function readRequest(row: Row): RosterRequest {
  const want = row.section === 'SECTION_SHIFT_ON_REQUESTS' ? 'on' : 'off';
  return { employee: row.id(0), day: row.whole(1), shift: row.id(2), want, weight: row.whole(3) };
}

function readCover(row: Row): RosterCover {
  return {
    day: row.whole(0),
    shift: row.id(1),
    required: row.whole(2),
    underCost: row.whole(3),
    overCost: row.whole(4),
  };
}

/** Validates, and turns each place in the problem into the line that it came from. */
function validateByLine(
  problem: RosterProblem,
  limits: InputLimits,
  sources: Record<string, readonly Row[]>,
): RosterProblem {
  try {
    return validateProblem(problem, limits) as RosterProblem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lineOf = (_place: string, list: string, index = '0'): string =>
      `line ${sources[list][+index].line}`;
    throw new InputError(
      error.faults.map(({ path, message }) => ({
        path: path.replace(/^(days$|\w+(?=\[))(?:\[(\d+)\].*)?/s, lineOf),
        message: message.replace(/\b(shifts|employees|cover)\[(\d+)\]$/, lineOf),
      })),
    );
  }
}
