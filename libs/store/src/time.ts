export function isoTime(milliseconds: string | number): string;
export function isoTime(milliseconds: string | number | null): string | null;
export function isoTime(milliseconds: string | number | null): string | null {
  return milliseconds === null ? null : new Date(Number(milliseconds)).toISOString();
}
