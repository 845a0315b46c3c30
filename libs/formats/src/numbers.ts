import {
  DEFAULT_LIMITS,
  type Exact,
  exact,
  type InputLimits,
  type Numeric,
  survivesAsDouble,
  toDecimalText,
  toExact,
} from '@primalq/problems';

const SHORT_DECIMAL = /^[+-]?(?=\.?\d)\d{0,8}(\.\d{0,7})?$/;

/** A decimal literal as a problem holds it: a number where that loses nothing, otherwise the text. */
export function numericOf(literal: string, limits: InputLimits = DEFAULT_LIMITS): Numeric {
  return SHORT_DECIMAL.test(literal) || survivesAsDouble(literal, limits) ? Number(literal) + 0 : literal;
}

/** Unlike `toNumeric`, this keeps every digit of a long decimal. */
export function losslessNumeric(value: Exact): Numeric {
  return typeof value === 'number' ? value : numericOf(toDecimalText(value));
}

export function sum(first: Numeric, second: Numeric): Numeric {
  return losslessNumeric(exact.add(toExact(first), toExact(second)));
}

export function negated(value: Numeric): Numeric {
  return typeof value === 'number' ? 0 - value : losslessNumeric(exact.negate(toExact(value)));
}

export function isNegative(value: Numeric): boolean {
  return typeof value === 'number' ? value < 0 : exact.compare(toExact(value), 0) < 0;
}
