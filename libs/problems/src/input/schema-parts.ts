import {
  type ObjectOptions,
  type SchemaOptions,
  type Static,
  type TLiteral,
  type TObject,
  type TProperties,
  type TSchema,
  type TUnion,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';
import type { Numeric } from '../numbers/decimal';

/** An object that has no fields but those named. */
export function closed<Fields extends TProperties>(fields: Fields, options?: ObjectOptions): TObject<Fields> {
  return Type.Object(fields, { ...options, additionalProperties: false });
}

/** An object keyed by users' ids. `Type.Record` would skip the keys that hold a line break. */
export function byId<Value extends TSchema>(
  value: Value,
  options?: SchemaOptions,
): TUnsafe<Record<string, Static<Value>>> {
  return Type.Unsafe(Type.Object({}, { ...options, additionalProperties: value }));
}

/** Any decimal, kept exact. */
export function numeric(options?: SchemaOptions): TUnsafe<Numeric> {
  return Type.Unsafe(Type.Union([Type.Number(), Type.String({ format: 'decimal' })], options));
}

/** A safe integer. Validation turns one that was written as a decimal string into a number. */
export function whole(options?: SchemaOptions & { minimum?: number; maximum?: number }): TUnsafe<number> {
  const safe = Number.MAX_SAFE_INTEGER;
  return Type.Unsafe(Type.Integer({ minimum: -safe, maximum: safe, ...options }));
}

export function oneOf<const Word extends string>(
  words: readonly Word[],
  options?: SchemaOptions,
): TUnsafe<Word> {
  const literals: TLiteral[] = words.map((word) => Type.Literal(word));
  return Type.Unsafe(Type.Union(literals, options));
}

export function nullable<Value extends TSchema>(
  value: Value,
  options?: SchemaOptions,
): TUnsafe<Static<Value> | null> {
  const variants = (value as Partial<TUnion>).anyOf ?? [value];
  return Type.Unsafe(Type.Union([...variants, Type.Null()], options));
}
