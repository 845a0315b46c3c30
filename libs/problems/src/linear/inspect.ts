import { childPath, type FaultList } from '../input/faults';
import type { InputLimits } from '../input/limits';
import type { LinearProblem } from './schema';

export function inspectLinear(problem: LinearProblem, faults: FaultList, limits: InputLimits): void {
  const { variables, objective = {}, constraints = [] } = problem;
  const known = faults.indexIds('variables', variables);
  faults.indexIds('constraints', constraints);

  const inspectTerms = (path: string, terms: object): number => {
    const ids = Object.keys(terms);
    for (const id of ids) {
      if (!known.has(id)) faults.addUnknown(childPath(path, id), 'variable', id, known.keys());
    }
    return ids.length;
  };

  variables.forEach(({ semi, type, min, max }, index) => {
    if (semi && type !== 'binary' && (min === null || (max ?? null) === null)) {
      faults.add(
        `variables[${index}].semi`,
        'a semi-continuous or semi-integer variable needs a min and a max',
      );
    }
  });

  inspectTerms('objective', objective);
  let nonzeros = 0;
  constraints.forEach(({ terms, min, max, equal }, index) => {
    const path = `constraints[${index}]`;
    nonzeros += inspectTerms(`${path}.terms`, terms);
    if (equal === undefined && min === undefined && max === undefined) {
      faults.add(path, 'needs min, max or equal');
    } else if (equal !== undefined && (min ?? max ?? null) !== null) {
      faults.add(`${path}.equal`, 'cannot stand beside min or max');
    }
  });

  faults.addIfOver('variables', variables.length, 'variables', limits.variables);
  faults.addIfOver('constraints', nonzeros, 'nonzeros', limits.nonzeros);
}
