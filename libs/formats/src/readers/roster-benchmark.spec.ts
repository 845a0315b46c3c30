import { InputError, rosterKind } from '@primalq/problems';
import fc from 'fast-check';
import { looksLikeRosterBenchmark, readRosterBenchmark } from './roster-benchmark';

const TEXT = `# A week on a small ward
SECTION_HORIZON
7

SECTION_SHIFTS
E,480,
L,600,E

SECTION_STAFF
A,E=7|L=2,2400,960,4,2,2,1
B,E=7|L=0,2400,-0,4,2,2,0

SECTION_DAYS_OFF
A,2,3

SECTION_SHIFT_ON_REQUESTS
A,0,L,2

SECTION_SHIFT_OFF_REQUESTS
B,1,E,3

SECTION_COVER
0,E,1,100,1
1,L,2,50,2
`;

describe('the roster benchmark reader', () => {
  it('reads every section', () => {
    const runs = { maxMinutes: 2400, maxConsecutiveDays: 4, minConsecutiveDays: 2, minConsecutiveDaysOff: 2 };
    expect(readRosterBenchmark(TEXT)).toEqual({
      kind: 'roster',
      days: 7,
      shifts: [
        { id: 'E', minutes: 480, notFollowedBy: [] },
        { id: 'L', minutes: 600, notFollowedBy: ['E'] },
      ],
      employees: [
        { id: 'A', maxShifts: { E: 7, L: 2 }, minMinutes: 960, maxWeekends: 1, unavailable: [2, 3], ...runs },
        { id: 'B', maxShifts: { E: 7, L: 0 }, minMinutes: 0, maxWeekends: 0, ...runs },
      ],
      requests: [
        { employee: 'A', day: 0, shift: 'L', want: 'on', weight: 2 },
        { employee: 'B', day: 1, shift: 'E', want: 'off', weight: 3 },
      ],
      cover: [
        { day: 0, shift: 'E', required: 1, underCost: 100, overCost: 1 },
        { day: 1, shift: 'L', required: 2, underCost: 50, overCost: 2 },
      ],
    });
  });

  it.each([
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['spaces', TEXT.replace(/[,|=]/g, ' $& ')],
    ['trailing commas', TEXT.replaceAll('\n', ',,\n')],
    ['trailing comments', TEXT.replaceAll('\n', ' # note\n')],
    ['lower-case headings', TEXT.replace(/SECTION\w+/g, (heading) => heading.toLowerCase())],
  ])('recognises and reads the same problem with %s', (_, text) => {
    expect(looksLikeRosterBenchmark(text)).toBe(true);
    expect(readRosterBenchmark(text)).toEqual(readRosterBenchmark(TEXT));
  });

  it('does not take other text for the format', () => {
    expect(looksLikeRosterBenchmark('{ "id": "SECTION_HORIZON" }')).toBe(false);
  });

  it('exempts the runs that touch either end from the least lengths', () => {
    const roster = {
      A: ['L', null, null, null, null, null, 'E'],
      B: [null, 'E', 'E', null, null, null, null],
    };
    expect(rosterKind.check(readRosterBenchmark(TEXT), { roster })).toEqual({
      violations: [],
      objective: 203,
    });
  });

  it.each([
    [/^7/m, '9999', 'line 3: must be at most 3660, not 9999'],
    [/^7/m, '7\n8', 'line 4: SECTION_HORIZON takes one number'],
    ['L,600,E', 'L,ten,E', 'line 7: Length must be a whole number from 0 up, not "ten"'],
    ['L,600,E', 'L,600,N', 'line 7: no shift "N"'],
    ['B,E=7', 'A,E=7', 'line 11: "A" is already the id of line 10'],
    ['L=2', 'L:2', 'line 10: MaxShifts takes items such as D=14, not "L:2"'],
    ['2,2,1', '2,2', 'line 10: MaxWeekends is missing'],
    ['A,2,3', 'A,2,7', 'line 14: there is no day 7'],
    ['A,2,3', 'C,2', 'line 14: no employee "C"'],
    ['B,1,E,3', 'B,9,E,3', 'line 20: "9" is outside the roster'],
    ['1,L,2,50,2', '0,E,2,50,2', 'line 24: is for the same day, shift and skill as line 23'],
    ['1,L,2,50,2', '1,L,2,50,2,9', 'line 24: has 6 fields'],
    ['SECTION_COVER', 'SECTION_COVRE', 'line 22: no section "SECTION_COVRE"; did you mean "SECTION_COVER"?'],
    [/SECTION_COVER.*/s, '', 'SECTION_COVER: is missing'],
  ])('gives the line and the cause when %s becomes %j', (old, mutated, message) => {
    expect(() => readRosterBenchmark(TEXT.replace(old, mutated))).toThrow(message);
  });

  it('reads or clearly refuses any mutation of a file', () => {
    const pieces = [
      '',
      ',',
      '|',
      '=',
      '\n',
      '#',
      '-1',
      '0',
      '99999999999',
      '1e400',
      '__proto__',
      'SECTION_STAFF',
      '\0',
    ];
    const edit = fc.tuple(fc.nat(TEXT.length), fc.nat(12), fc.constantFrom(...pieces));
    let accepted = 0;
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const text = edits.reduce(
          (old, [at, cut, piece]) => old.slice(0, at) + piece + old.slice(at + cut),
          TEXT,
        );
        try {
          rosterKind.translate(readRosterBenchmark(text));
          accepted++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          for (const { path } of error.faults) expect(path).toMatch(/^(line \d+|SECTION_\w+)$/);
        }
      }),
      { numRuns: 2000, seed: 7 },
    );
    expect(accepted).toBeGreaterThan(20);
  });
});
