import { FormatRegistry, type Static, type TSchema } from '@sinclair/typebox';
import { type TypeCheck, TypeCompiler, type ValueError, ValueErrorType } from '@sinclair/typebox/compiler';
import { measureDecimal, toDouble, toExact } from '../numbers/decimal';
import { childPath, FaultList, InputError, quote, suggestion } from './faults';
import { DEFAULT_LIMITS, type InputLimits } from './limits';

// TypeBox passes no context to a format, so the check in progress leaves its limits here.
let activeLimits = DEFAULT_LIMITS;

function isDecimalWithinLimits(text: string): boolean {
  const size = measureDecimal(text);
  return size !== null && size.digits <= activeLimits.digits && size.exponent <= activeLimits.exponent;
}

const compiled = new WeakMap<TSchema, TypeCheck<TSchema>>();

function checkerFor(schema: TSchema): TypeCheck<TSchema> {
  let checker = compiled.get(schema);
  if (checker === undefined) {
    FormatRegistry.Set('decimal', isDecimalWithinLimits);
    checker = TypeCompiler.Compile(schema);
    compiled.set(schema, checker);
  }
  return checker;
}

/**
 * Returns `value` as the schema's type, or throws an `InputError` that lists its faults.
 * Where the schema asks for a plain number and a decimal string was given, a mended copy is returned.
 */
export function conform<Schema extends TSchema>(
  schema: Schema,
  value: unknown,
  limits: InputLimits = DEFAULT_LIMITS,
): Static<Schema> {
  activeLimits = limits;
  const checker = checkerFor(schema);
  if (checker.Check(value)) return value;

  const faults = new FaultList();
  const repairs: { keys: Key[]; number: number }[] = [];
  const reported = new Set<string>();
  for (const error of innermost(checker.Errors(value))) {
    if (reported.has(error.path)) continue;
    reported.add(error.path);
    const keys = keysAlong(value, error.path);
    const number = numberMeantBy(error);
    if (number !== null && keys.length > 0) repairs.push({ keys, number });
    else faults.add(keys.reduce<string>(childPath, ''), describe(error, keys));
    if (faults.isFull) break;
  }
  faults.throwIfAny();
  if (repairs.length === 0) throw InputError.at('', 'does not have the expected shape');

  const mended: unknown = JSON.parse(JSON.stringify(value));
  for (const { keys, number } of repairs) {
    const parent = keys.slice(0, -1).reduce(childOf, mended) as Record<Key, unknown>;
    parent[keys[keys.length - 1]] = number;
  }
  return conform(schema, mended, limits);
}

type Key = string | number;

function childOf(parent: unknown, key: Key): unknown {
  return (parent as Record<Key, unknown> | undefined)?.[key];
}

/** A JSON pointer's steps, with positions in arrays as numbers. */
function keysAlong(root: unknown, pointer: string): Key[] {
  let node = root;
  return pointer
    .split('/')
    .slice(1)
    .map((step) => {
      const key = Array.isArray(node) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~');
      node = childOf(node, key);
      return key;
    });
}

function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** Replaces a union's error by those of the variant that the user evidently meant. */
function* innermost(errors: Iterable<ValueError>): Generator<ValueError> {
  for (const error of errors) {
    const variants: TSchema[] = error.type === ValueErrorType.Union ? error.schema.anyOf : [];
    const given = typeOf(error.value);
    const isNumberLike =
      given === 'number' || (given === 'string' && isDecimalWithinLimits(`${error.value}`));
    const meant = variants.findIndex(
      (variant) =>
        variant.const === undefined &&
        (variant.type === given || (isNumberLike && ['integer', 'number'].includes(variant.type))),
    );
    if (meant === -1) yield error;
    else yield* innermost(error.errors[meant]);
  }
}

function numberMeantBy({ type, value }: ValueError): number | null {
  if (typeof value !== 'string' || !isDecimalWithinLimits(value)) return null;
  if (type === ValueErrorType.Number) return toDouble(toExact(value));
  const exact = type === ValueErrorType.Integer ? toExact(value) : null;
  return typeof exact === 'number' ? exact : null;
}

function describe({ type, schema, value, message }: ValueError, keys: readonly Key[]): string {
  switch (type) {
    case ValueErrorType.ObjectRequiredProperty:
      return 'is required';
    case ValueErrorType.ObjectAdditionalProperties: {
      const fields = Object.keys(schema.properties);
      const hint = suggestion(String(keys[keys.length - 1]), fields);
      return `unknown field${hint || `; the fields here are ${fields.join(', ')}`}`;
    }
    case ValueErrorType.IntegerMinimum:
    case ValueErrorType.NumberMinimum:
      return `must be at least ${schema.minimum}, not ${value}`;
    case ValueErrorType.IntegerMaximum:
    case ValueErrorType.NumberMaximum:
      return `must be at most ${schema.maximum}, not ${value}`;
    case ValueErrorType.NumberExclusiveMinimum:
      return `must be more than ${schema.exclusiveMinimum}, not ${value}`;
    case ValueErrorType.ArrayMinItems:
      return schema.minItems === 1 ? 'must not be empty' : `must have at least ${schema.minItems} items`;
    case ValueErrorType.ArrayMaxItems:
      return `must have at most ${schema.maxItems} items`;
    case ValueErrorType.StringFormat:
      return measureDecimal(String(value)) === null
        ? `must be a number, not ${show(value)}`
        : `is past the limit of ${activeLimits.digits} digits and an exponent of ${activeLimits.exponent}`;
    case ValueErrorType.Integer:
      return `must be a whole number${isDecimalWithinLimits(String(value)) && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER ? ' below 2^53' : ''}, not ${show(value)}`;
    case ValueErrorType.Array:
    case ValueErrorType.Boolean:
    case ValueErrorType.Literal:
    case ValueErrorType.Number:
    case ValueErrorType.Object:
    case ValueErrorType.String:
    case ValueErrorType.Tuple:
    case ValueErrorType.Union: {
      const variants: TSchema[] = schema.anyOf ?? [schema];
      const words = variants.map((variant) => variant.const).filter((word) => typeof word === 'string');
      const hint = typeof value === 'string' ? suggestion(value, words) : '';
      return `must be ${[...new Set(variants.map(expectation))].join(' or ')}, not ${show(value)}${hint}`;
    }
    default:
      return message.replace(/^Expected/, 'expected');
  }
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  null: 'null',
  number: 'a number',
  object: 'an object',
  string: 'a string',
};

function expectation(schema: TSchema): string {
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  return TYPE_NAMES[schema.format === 'decimal' ? 'number' : schema.type];
}

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  return typeof value === 'object' ? TYPE_NAMES[typeOf(value)] : String(value);
}
