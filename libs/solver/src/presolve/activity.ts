import { exact, type Int } from '@primalq/problems';
import type { IntegerRow } from '../integer';
import type { Bounds } from './bounds';

/** The least or the greatest value of a row's sum within the variables' bounds. */
export class ExtremeActivity {
  private finitePart: Int = 0;
  private infiniteTerms = 0;

  constructor(
    { columns, coefficients }: IntegerRow,
    bounds: readonly Bounds[],
    private readonly end: 'least' | 'greatest',
  ) {
    for (let term = 0; term < columns.length; term++) {
      const part = this.partOf(coefficients[term], bounds[columns[term]]);
      if (part === null) this.infiniteTerms++;
      else this.finitePart = exact.add(this.finitePart, part);
    }
  }

  /** Null if it is infinite. */
  get value(): Int | null {
    return this.infiniteTerms === 0 ? this.finitePart : null;
  }

  /** The same for the row without one term, whose bound at this end must not have changed since. */
  without(coefficient: Int, bounds: Bounds): Int | null {
    const part = this.partOf(coefficient, bounds);
    if (this.infiniteTerms > (part === null ? 1 : 0)) return null;
    return exact.subtract(this.finitePart, part ?? 0);
  }

  private partOf(coefficient: Int, { lower, upper }: Bounds): Int | null {
    const bound = coefficient > 0 === (this.end === 'least') ? lower : upper;
    return bound === null ? null : exact.multiply(coefficient, bound);
  }
}
