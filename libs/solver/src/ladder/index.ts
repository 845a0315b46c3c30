export { createPrimalOnly as createLadder } from '../primal';
