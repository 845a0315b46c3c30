import type { ModelEngineFactory } from '../translated-engine';

export const createPrimalOnly: ModelEngineFactory = () => {
  throw new Error('the primal engine is not built yet');
};
