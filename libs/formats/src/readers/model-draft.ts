import {
  InputError,
  type InputLimits,
  type LinearConstraint,
  type LinearProblem,
  type LinearVariable,
  measureDecimal,
  type Numeric,
  quote,
  type Sense,
} from '@primalq/problems';
import { numericOf, sum } from '../numbers';

/** By convention a bound such as `1e30` is no bound. One with all its digits written out is meant. */
const CONVENTIONAL_INFINITY = 1e30;

export type Terms = Record<string, Numeric>;

/** Its bounds may be `±Infinity`, and are undefined until the file gives them. */
export interface DraftColumn {
  readonly id: string;
  type: 'continuous' | 'integer' | 'binary';
  semi: boolean;
  lower: Numeric | undefined;
  upper: Numeric | undefined;
}

export interface DraftRow {
  readonly id: string | undefined;
  readonly terms: Terms;
  lower: Numeric;
  upper: Numeric;
}

/** Without a prototype, so that `__proto__` is a name like any other. */
export function emptyTerms(): Terms {
  return Object.create(null);
}

/** The linear problem that an MPS or LP file describes, while it is being read. */
export class ModelDraft {
  /** The line being read, for messages. */
  line = 1;
  sense: Sense = 'min';
  offset: Numeric = 0;
  readonly objective = emptyTerms();
  readonly columns = new Map<string, DraftColumn>();
  private readonly rows: DraftRow[] = [];
  private nonzeros = 0;

  constructor(private readonly limits: InputLimits) {}

  get place(): string {
    return `line ${this.line}`;
  }

  fail(cause: string): never {
    throw InputError.at(this.place, cause);
  }

  refuse(feature: string): never {
    this.fail(`${feature} are not supported: only linear and mixed-integer linear models can be solved`);
  }

  number(text: string): Numeric {
    const literal = text.replace(/[dD]/, 'e');
    const size = measureDecimal(literal);
    if (size === null) this.fail(`expected a number, found ${quote(text)}`);
    const { digits, exponent } = this.limits;
    if (size.digits > digits || size.exponent > exponent) {
      this.fail(`${quote(text)} is past the limit of ${digits} digits and an exponent of ${exponent}`);
    }
    return numericOf(literal, this.limits);
  }

  /** A number that may be infinite. */
  bound(text: string): Numeric {
    const infinity = text.startsWith('-') ? -Infinity : Infinity;
    if (/^[+-]?inf(inity)?$/i.test(text)) return infinity;
    const value = this.number(text);
    return Math.abs(Number(value)) >= CONVENTIONAL_INFINITY && /[ed]/i.test(text) ? infinity : value;
  }

  /** The column of that name, made if it is new. */
  column(id: string): DraftColumn {
    let column = this.columns.get(id);
    if (column === undefined) {
      const limit = this.limits.variables;
      if (this.columns.size >= limit) this.fail(`there are more variables than the limit of ${limit}`);
      column = { id, type: 'continuous', semi: false, lower: undefined, upper: undefined };
      this.columns.set(id, column);
    }
    return column;
  }

  addRow(row: DraftRow): void {
    const limit = this.limits.nonzeros;
    if (this.rows.push(row) > limit) this.fail(`there are more rows than the limit of ${limit} nonzeros`);
  }

  /** Adds to any coefficient that the column already has there. */
  addTerm(terms: Terms, { id }: DraftColumn, coefficient: Numeric): void {
    const limit = this.limits.nonzeros;
    if (terms !== this.objective && ++this.nonzeros > limit) {
      this.fail(`there are more nonzeros than the limit of ${limit}`);
    }
    const earlier = terms[id];
    terms[id] = earlier === undefined ? coefficient : sum(earlier, coefficient);
  }

  toProblem(): LinearProblem {
    return {
      kind: 'linear',
      sense: this.sense,
      variables: Array.from(this.columns.values(), variableOf),
      objective: this.objective,
      ...(this.offset !== 0 && { offset: this.offset }),
      constraints: this.rows.map(constraintOf),
    };
  }
}

function variableOf({ id, type, semi, lower = 0, upper = Infinity }: DraftColumn): LinearVariable {
  refuseImpossible(`variable ${quote(id)}`, lower, upper);
  if (semi && type !== 'binary' && (lower === -Infinity || upper === Infinity)) {
    throw InputError.at(
      `variable ${quote(id)}`,
      'semi-continuous variables without finite bounds are not supported; give it bounds',
    );
  }
  const variable: LinearVariable = { id, type };
  if (lower !== 0) variable.min = lower === -Infinity ? null : lower;
  if (upper !== Infinity) variable.max = upper;
  if (semi) variable.semi = true;
  return variable;
}

function constraintOf({ id, terms, lower, upper }: DraftRow, index: number): LinearConstraint {
  refuseImpossible(`row ${id === undefined ? index + 1 : quote(id)}`, lower, upper);
  const constraint: LinearConstraint = id === undefined ? { terms } : { id, terms };
  if (lower === upper) return Object.assign(constraint, { equal: lower });
  if (lower !== -Infinity) constraint.min = lower;
  if (upper !== Infinity) constraint.max = upper;
  else constraint.min ??= null;
  return constraint;
}

function refuseImpossible(place: string, lower: Numeric, upper: Numeric): void {
  if (lower === Infinity || upper === -Infinity)
    throw InputError.at(place, 'its bound asks for an infinite value');
}
