import { fieldsOf, type Layout } from './layout';
import { Vocabulary } from './words';

export const SETTINGS: Layout = {
  name: 'table of settings',
  fields: fieldsOf({ setting: 'Setting, settings, parameter, option, rule, key', value: 'Value' }),
  required: [['setting'], ['value']],
};

/** A kind's own settings, with those that every kind has. */
export function settingsOf(own: Record<string, string>): Vocabulary {
  return new Vocabulary<string>({
    ...own,
    kind: 'Kind, problem kind, problem type',
    decimalMark: 'Decimal mark, decimal separator',
    dateOrder: 'Date order, date format',
  });
}
