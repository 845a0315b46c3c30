/** Fixed MPS keeps its six fields in these columns, counted from 0, and nothing between them. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;

export function freeFields(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** The fields that are not blank, or null if the line does not keep to the columns. Names may hold spaces. */
export function fixedFields(line: string): string[] | null {
  const fields: string[] = [];
  let previousEnd = 0;
  for (const [start, end] of FIXED_FIELDS) {
    if (line.slice(previousEnd, start).trim() !== '') return null;
    const field = line.slice(start, end).trim();
    if (field !== '') fields.push(field);
    previousEnd = end;
  }
  // A number that runs on must not be cut short. Later columns held the number of the punched card.
  return line.charAt(previousEnd).trim() === '' ? fields : null;
}

export function isTrailingComment(field: string): boolean {
  return field.startsWith('$') || field.startsWith('*');
}
