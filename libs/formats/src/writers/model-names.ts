import { isLpKeyword } from '../readers/lp';

/** CBC reads no longer name in an LP file, once a number is added to tell two apart. */
const LONGEST_NAME = 80;

/** MPS takes any name without spaces, unless it could be a comment or a marker. */
export function mpsName(name: string): string {
  const word = name.slice(0, LONGEST_NAME).replace(/[\s\p{C}]/gu, '_');
  return /^([$*'"]|[+-]?$|marker$)/i.test(word) ? `_${word}` : word;
}

/** Keeps to what every LP reader takes for a name, and none for a number or a keyword. */
export function lpName(name: string): string {
  const word = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.()#]/g, '_')
    .slice(0, LONGEST_NAME);
  return /^([^a-z_]|e\d|e?$|inf|nan|free$)/i.test(word) || isLpKeyword(word) ? `_${word}` : word;
}

/** Legal names, all different. One that is already legal stays as it is, unless an earlier one is the same. */
export function uniqueNames(names: readonly string[], legal: (name: string) => string): string[] {
  const bases = names.map(legal);
  const owners = new Map<string, number>();
  bases.forEach((base, index) => {
    if (base === names[index] && !owners.has(base)) owners.set(base, index);
  });
  const repeats = new Map<string, number>();
  return bases.map((base, index) => {
    let name = base;
    while ((owners.get(name) ?? index) !== index) {
      repeats.set(base, (repeats.get(base) ?? 1) + 1);
      name = `${base}_${repeats.get(base)}`;
    }
    owners.set(name, index);
    return name;
  });
}
