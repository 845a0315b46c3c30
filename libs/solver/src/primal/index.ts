import { InputError } from '@primalq/problems';
import { type IntegerModel, type RungSetup, throughIntegers } from '../integer';
import type { ModelEngineFactory } from '../translated-engine';
import { PrimalRung } from './primal-rung';
import { mostEntries, primalFits, tableauSize } from './size';

export { type PrimalRung, primalFits };

/** The ladder's first rung. It begins at a corner, and uses `setup.start` as a cut-off. */
export function createPrimalRung(model: IntegerModel, setup: RungSetup): PrimalRung {
  return new PrimalRung(model, setup, 'firstRung');
}

/** Method `primal`: the primal algorithm and nothing else, beginning at `setup.start` if there is one. */
export const createPrimalOnly: ModelEngineFactory = throughIntegers((model, setup) => {
  if (!primalFits(model, setup.memoryBytes)) {
    const { height, width } = tableauSize(model);
    const room = mostEntries(setup.memoryBytes);
    throw InputError.at(
      'options.method',
      `the primal algorithm needs a tableau of ${height} by ${width} here, and has room for ${room} entries; use "auto"`,
    );
  }
  return new PrimalRung(model, setup, 'alone');
});
