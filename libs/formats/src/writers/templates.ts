import type { KindName } from '@primalq/problems';
import type { OutputTable } from './table';

/** A table from lines with bars between the cells. */
function table(name: string, ...lines: string[]): OutputTable {
  const [header, ...rows] = lines.map((line) => line.split('|').map((cell) => cell.trim()));
  const cellOf = (text: string): string | number | null =>
    /^\d+(\.\d+)?$/.test(text) ? Number(text) : text || null;
  return { name, header, rows: rows.map((row) => row.map(cellOf)) };
}

/** Small problems that solve as they are, for a planner to type over. */
export const TEMPLATES: Record<Exclude<KindName, 'linear'>, readonly OutputTable[]> = {
  tasks: [
    table(
      'Tasks',
      'Task           | Duration (hours) | Resource     | After',
      'Cut frame      | 3                | Saw          | ',
      'Cut doors      | 2                | Saw          | ',
      'Cut shelves    | 1                | Saw          | ',
      'Assemble frame | 4                | Fitters: 2   | Cut frame',
      'Paint doors    | 3                | Booth        | Cut doors',
      'Paint shelves  | 2                | Booth        | Cut shelves',
      'Hang doors     | 2                | Fitters      | Assemble frame; Paint doors + 2',
      'Fit shelves    | 1                | Fitters      | Assemble frame; Paint shelves + 2',
      'Deliver        | 2                | Van; Fitters | Hang doors; Fit shelves',
    ),
    table(
      'Resources',
      'Resource | Capacity | Unavailable',
      'Saw | 1 | ',
      'Booth | 1 | 0-4',
      'Fitters | 2 | ',
      'Van | 1 | ',
    ),
    table(
      'Settings',
      'Setting | Value',
      'Objective | makespan',
      'Start | 2027-03-01 06:00',
      'Time zone | Europe/London',
    ),
  ],
  staffing: [
    table(
      'Demand',
      'Time | Demand',
      ...[4, 8, 10, 9, 7, 6, 5, 3].map(
        (people, slot) => `${String(6 + 2 * slot).padStart(2, '0')}:00 | ${people}`,
      ),
    ),
    table(
      'Shifts',
      'Shift   | Start | End   | Cost | Max',
      'Early   | 06:00 | 14:00 | 176  | ',
      'Day     | 08:00 | 16:00 | 168  | ',
      'Late    | 14:00 | 22:00 | 184  | ',
      'Midday  | 10:00 | 14:00 | 86.5 | 3',
      'Evening | 16:00 | 20:00 | 92.5 | 2',
    ),
  ],
  assignment: [
    table(
      'Costs',
      'Task              | Load | Van north | Van south | Van east',
      'Boiler service    | 2    | 90        | 110       | 140',
      'Heat pump install | 5    | 320       | 290       | ',
      'Leak repair       | 1.5  | 70        | 60        | 85',
      'Radiator swap     | 3    | 150       | 170       | 120',
      'Gas safety check  | 1    | 55        |           | 65',
      'Cylinder change   | 4    | 240       | 260       | 230',
      'Capacity          |      | 8         | 6         | 6',
    ),
  ],
  roster: [
    table(
      'Employees',
      'Employee | Skills | Min hours | Max hours | Max nights | Unavailable',
      'Nurse 1  | senior | 32        | 40        | 2          | ',
      'Nurse 2  | senior | 32        | 40        | 2          | 2027-03-25',
      'Nurse 3  |        | 32        | 40        | 3          | ',
      'Nurse 4  |        | 32        | 40        | 3          | Tue late',
      'Nurse 5  |        | 24        | 40        | 3          | ',
      'Nurse 6  |        | 16        | 24        | 0          | Wed; Sun',
    ),
    table(
      'Shifts',
      'Shift | Start | End',
      'Early | 06:00 | 14:00',
      'Late | 14:00 | 22:00',
      'Night | 22:00 | 06:00',
    ),
    table(
      'Cover',
      'Shift | Skill  | Mon | Tue | Wed | Thu | Fri | Sat | Sun',
      'Early |        | 2   | 2   | 2   | 2   | 2   | 1   | 1',
      'Early | senior | 1   | 1   | 1   | 1   | 1   | 0   | 0',
      'Late  |        | 1   | 1   | 1   | 1   | 1   | 1   | 1',
      'Night |        | 1   | 1   | 1   | 1   | 1   | 1   | 1',
    ),
    table(
      'Requests',
      'Employee | Day        | Shift | Request | Weight',
      'Nurse 1  | 2027-03-27 |       | off     | 5',
      'Nurse 3  | 2027-03-24 | Late  | on      | 2',
      'Nurse 2  | 2027-03-22 | Early | fixed   | ',
    ),
    table(
      'Settings',
      'Setting | Value',
      'Start | 2027-03-22',
      'Days | 7',
      'Time zone | Europe/London',
      'Min rest (hours) | 11',
      'Max consecutive days | 5',
    ),
  ],
};
