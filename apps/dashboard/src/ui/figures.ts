import type { Numeric } from '@primalq/problems';

export const NO_FIGURE = '–';

const exactly = new Intl.NumberFormat('en', { maximumSignificantDigits: 21 });
const toTwelveDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 12 });
const toThreeDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const dateAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/** Integers keep every digit, also those that come as text because a double cannot hold them. */
export function formatNumber(value: Numeric | null | undefined): string {
  if (value === null || value === undefined) return NO_FIGURE;
  if (typeof value === 'string')
    return value.replace(/^-?\d+/, (whole) => BigInt(whole).toLocaleString('en'));
  return (Math.abs(value) >= 1e9 ? exactly : toTwelveDigits).format(value + 0);
}

export function formatRoughly(value: number): string {
  return toThreeDigits.format(value);
}

export function formatGap(gap: number | null): string {
  if (gap === null) return NO_FIGURE;
  return gap > 0 && gap < 1e-4 ? '<0.01%' : `${formatRoughly(100 * gap)}%`;
}

export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${formatRoughly(Math.max(0, Math.round(ms * 10) / 10))} ms`;
  if (ms < 9950) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (minutes === 0) return `${seconds} s`;
  if (hours === 0) return `${minutes} min ${seconds % 60} s`;
  return hours < 24 ? `${hours} h ${minutes % 60} min` : `${Math.floor(hours / 24)} d ${hours % 24} h`;
}

export function formatAge(ms: number): string {
  if (ms < 10_000) return 'just now';
  return `${formatDuration(ms).split(' ', 2).join(' ')} ago`;
}

export function formatTime(timestamp: string): string {
  return dateAndTime.format(new Date(timestamp));
}

export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}
