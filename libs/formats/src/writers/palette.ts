export const COLOURS = {
  ink: '#1f2933',
  muted: '#616e7c',
  rule: '#dde2e8',
  band: '#f5f7fa',
  accent: '#2f6fb3',
  alert: '#c92a2a',
};

/** Light enough for dark text, and ordered so that neighbours differ most. */
const FILLS = [
  '#9ec5f0',
  '#fcc98a',
  '#a5dbb0',
  '#d0b9ec',
  '#f6adb8',
  '#8fd9d9',
  '#ecdf86',
  '#d3bba6',
  '#b4bdf5',
  '#cbe296',
  '#f1b7e2',
  '#bcc8d4',
];

export function fillOf(index: number): string {
  return FILLS[index % FILLS.length];
}
