import { printParseErrorCode, visit } from 'jsonc-parser';
import { measureDecimal, toExact } from '../numbers/decimal';
import { compare } from '../numbers/exact';
import { childPath, InputError, quote } from './faults';
import { DEFAULT_LIMITS, type InputLimits } from './limits';

/** Every decimal of this many digits survives the trip through a double. */
const SAFE_DIGITS = 15;

interface Survey {
  readonly keys: number;
  /** Where the number literals start that a double may not hold. */
  readonly doubtfulNumbers: readonly number[];
}

/**
 * `JSON.parse` that loses nothing: a number that a double would round comes back as a decimal
 * string, a repeated key is an error, and a syntax error gives its line and column.
 */
export function parseJson(text: string, limits: InputLimits = DEFAULT_LIMITS): unknown {
  const { keys, doubtfulNumbers } = survey(text, limits.nesting);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw explain(text);
  }
  if (countKeys(value) !== keys) throw explain(text);
  return doubtfulNumbers.length === 0 ? value : JSON.parse(quoteLossyNumbers(text, doubtfulNumbers, limits));
}

/** One pass over the characters, so that the native parser can do the real work. */
function survey(text: string, maxNesting: number): Survey {
  const doubtfulNumbers: number[] = [];
  let keys = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (code === 0x22) {
      while (++at < text.length && text.charCodeAt(at) !== 0x22) if (text.charCodeAt(at) === 0x5c) at++;
    } else if (code === 0x3a) {
      keys++;
    } else if (code >= 0x2d && code <= 0x39) {
      const start = at;
      do code = text.charCodeAt(++at);
      while (code >= 0x2e && code <= 0x39);
      const isExponent =
        start > 0 && (text[start - 1] === '+' || (text.charCodeAt(start - 1) | 0x20) === 0x65);
      if (!isExponent && (at - start > SAFE_DIGITS || (code | 0x20) === 0x65)) doubtfulNumbers.push(start);
      at--;
    } else if (code === 0x7b || code === 0x5b) {
      if (++depth > maxNesting) {
        throw InputError.at(placeOf(text, at), `the JSON is nested deeper than the limit of ${maxNesting}`);
      }
    } else if (code === 0x7d || code === 0x5d) {
      depth--;
    }
  }
  return { keys, doubtfulNumbers };
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countKeys(item);
  else for (const key in value) count += 1 + countKeys((value as Record<string, unknown>)[key]);
  return count;
}

function quoteLossyNumbers(text: string, starts: readonly number[], limits: InputLimits): string {
  const literalPattern = /[-+.\deE]+/y;
  let quoted = '';
  let copiedTo = 0;
  for (const start of starts) {
    literalPattern.lastIndex = start;
    const literal = literalPattern.exec(text)?.[0] ?? '';
    if (survivesAsDouble(literal, limits)) continue;
    quoted += `${text.slice(copiedTo, start)}"${literal}"`;
    copiedTo = start + literal.length;
  }
  return quoted + text.slice(copiedTo);
}

/** Whether `Number(literal)` is read back as the same decimal. */
export function survivesAsDouble(literal: string, limits: InputLimits = DEFAULT_LIMITS): boolean {
  const double = Number(literal);
  if (String(double) === literal) return Number.isFinite(double);
  const size = measureDecimal(literal);
  if (size === null || size.digits > limits.digits || size.exponent > limits.exponent) return false;
  return Number.isFinite(double) && compare(toExact(literal), toExact(double)) === 0;
}

/** Finds the first syntax error or repeated key, which the native parser does not locate. */
function explain(text: string): InputError {
  const keysOfOpenObjects: Set<string>[] = [];
  try {
    visit(
      text,
      {
        onObjectBegin: () => void keysOfOpenObjects.push(new Set()),
        onObjectEnd: () => void keysOfOpenObjects.pop(),
        onObjectProperty: (key, _offset, _length, _line, _column, parents) => {
          const keys = keysOfOpenObjects[keysOfOpenObjects.length - 1];
          if (keys.has(key)) {
            throw InputError.at([...parents(), key].reduce(childPath, ''), `${quote(key)} is given twice`);
          }
          keys.add(key);
        },
        onError: (code, offset, length) => {
          const cause = printParseErrorCode(code)
            .replace(/\B[A-Z]/g, ' $&')
            .toLowerCase();
          const found = offset < text.length ? quote(text.slice(offset, offset + length)) : 'the end';
          throw InputError.at(placeOf(text, offset), `not valid JSON: ${cause} at ${found}`);
        },
      },
      { disallowComments: true },
    );
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  return InputError.at('', 'not valid JSON');
}

function placeOf(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}
