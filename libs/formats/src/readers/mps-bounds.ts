import { type Numeric, quote } from '@primalq/problems';
import { isNegative } from '../numbers';
import type { Warnings } from '../warnings';
import type { DraftColumn, ModelDraft } from './model-draft';
import { isTrailingComment } from './mps-fields';

const TYPES_WITH_VALUE = ['LO', 'UP', 'FX', 'LI', 'UI', 'SC', 'SI'];
const TYPES_WITHOUT_VALUE = ['FR', 'MI', 'PL', 'BV'];

export interface BoundLine {
  readonly type: string;
  /** Empty where the line leaves it out. */
  readonly set: string;
  readonly column: string;
  readonly value: Numeric;
}

export function parseBound(fields: readonly string[], draft: ModelDraft): BoundLine {
  const type = fields[0].toUpperCase();
  const needsValue = TYPES_WITH_VALUE.includes(type);
  if (!needsValue && !TYPES_WITHOUT_VALUE.includes(type)) {
    const known = [...TYPES_WITH_VALUE, ...TYPES_WITHOUT_VALUE].join(', ');
    draft.fail(`no bound type ${quote(fields[0])}; the types are ${known}`);
  }
  const comment = fields.findIndex(
    (field, at) => at > 1 && isTrailingComment(field) && !draft.columns.has(field),
  );
  const given = fields.slice(1, comment === -1 ? undefined : comment);
  // Two fields are a column and a value, or a set and a column.
  const startsWithColumn =
    given.length === 1 ||
    (given.length === 2 && (needsValue || (draft.columns.has(given[0]) && !draft.columns.has(given[1]))));
  const [set, column, value, extra] = startsWithColumn ? ['', ...given] : given;
  if (column === undefined || extra !== undefined)
    draft.fail('expected a bound type, a set, a column and a value');
  if (
    needsValue &&
    (value === undefined || (startsWithColumn && !draft.columns.has(column) && draft.columns.has(value)))
  ) {
    draft.fail(`the ${type} bound of ${quote(value ?? column)} has no value`);
  }
  const number = value === undefined ? 0 : draft.bound(value);
  return { type, set, column, value: number };
}

export function applyBound(bound: BoundLine, draft: ModelDraft, warnings: Warnings): void {
  const { type, value } = bound;
  const warn = (message: string): void =>
    warnings.add(draft.place, `column ${quote(bound.column)} ${message}`);
  if (!draft.columns.has(bound.column)) warn('is not in COLUMNS, so it is in no row');
  const column = draft.column(bound.column);
  const set = (side: 'lower' | 'upper', to: Numeric): void => {
    if (column[side] !== undefined && column[side] !== to)
      warn(`has a second ${side} bound, which replaces the first`);
    column[side] = to;
  };

  if (['LI', 'UI', 'SI'].includes(type)) column.type = 'integer';
  if (type === 'SC' && column.type === 'integer') {
    warn('is marked as integer, and SC makes it semi-continuous; a semi-integer has the bound SI');
    column.type = 'continuous';
  }
  if (type === 'SC' || type === 'SI') column.semi = true;
  if (['LO', 'LI', 'FX'].includes(type)) set('lower', value);
  if (['UP', 'UI', 'FX', 'SI'].includes(type)) set('upper', value);
  if (type === 'SC') set('upper', value === 0 ? (column.upper ?? Infinity) : value);
  if (type === 'FR' || type === 'MI') set('lower', -Infinity);
  if (type === 'FR' || type === 'PL') set('upper', Infinity);
  if (type === 'BV') Object.assign(column, { type: 'integer', lower: 0, upper: 1 });
}

/** The bounds that MPS implies where the file gives none. */
export function applyDefaultBounds(column: DraftColumn, warnings: Warnings): void {
  const { lower, upper } = column;
  if (column.type === 'integer' && (lower ?? 0) === 0 && (upper === 1 || (lower ?? upper) === undefined)) {
    column.type = 'binary';
    column.upper = undefined;
  } else if (lower === undefined && upper !== undefined && isNegative(upper)) {
    warnings.add(
      `column ${quote(column.id)}`,
      'has a negative upper bound and no lower one, so none is assumed',
    );
    column.lower = -Infinity;
  }
}
