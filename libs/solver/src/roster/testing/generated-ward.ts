import type { RosterCover, RosterProblem, RosterRequest } from '@primalq/problems';
import { Random } from '../../random';

export interface WardSize {
  days: number;
  employees: number;
  shifts: number;
  /** The lengths of the shifts, in turn. */
  lengths?: number[];
}

/** A ward with rules like the public benchmark's, of any size, with about as much cover as its staff can give. */
export function generatedWard(
  { days, employees, shifts, lengths = [480] }: WardSize,
  seed = 1,
): RosterProblem {
  const random = new Random(seed);
  const weeks = days / 7;
  const ids = Array.from({ length: shifts }, (_, index) => `S${index}`);
  const bandOf = (index: number) => Math.floor((index * Math.min(shifts, 6)) / shifts);
  const requests: RosterRequest[] = [];
  const staff = Array.from({ length: employees }, (_, index) => {
    const id = `E${index}`;
    for (let count = 0; count < 1.5 * weeks; count++) {
      const [day, shift] = [random.below(days), ids[random.below(shifts)]];
      requests.push({
        employee: id,
        day,
        shift,
        want: count % 3 ? 'on' : 'off',
        weight: random.between(1, 3),
      });
    }
    const maxMinutes = Math.round(weeks * (index % 5 === 4 ? 1200 : 2160));
    const limitOf = () => [0, days, days, Math.ceil(days / 7)][random.below(4)];
    return {
      id,
      maxMinutes,
      minMinutes: maxMinutes - 1080 - 20 * Math.floor(weeks),
      maxShifts: Object.fromEntries(
        ids.map((shift, at) => [shift, at === index % shifts ? days : limitOf()]),
      ),
      unavailable: Array.from({ length: Math.floor(days / 14) }, (_, at) => 14 * at + random.below(14)),
    };
  });

  const meanLength = lengths.reduce((sum, length) => sum + length) / lengths.length;
  const perCell = staff.reduce((sum, { maxMinutes }) => sum + maxMinutes, 0) / meanLength / days / shifts;
  const cover: RosterCover[] = ids.flatMap((shift) =>
    Array.from({ length: days }, (_, day) => {
      const mean = perCell * (day % 7 < 5 ? 1.05 : 0.78);
      return { day, shift, required: Math.round(mean * (0.7 + 0.6 * random.next())) };
    }),
  );
  return {
    kind: 'roster',
    days,
    shifts: ids.map((id, index) => ({
      id,
      minutes: lengths[index % lengths.length],
      notFollowedBy: ids.filter((_, other) => bandOf(other) < bandOf(index)),
    })),
    rules: {
      minConsecutiveDays: 2,
      maxConsecutiveDays: 5,
      minConsecutiveDaysOff: 2,
      maxWeekends: Math.ceil(weeks / 2),
    },
    employees: staff,
    cover,
    requests,
  };
}
