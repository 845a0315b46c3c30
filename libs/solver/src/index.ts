export type { PrimalCut } from './engine';
export { Random } from './random';
export { CHECKPOINT_VERSION, type Checkpoint, CheckpointError, decodeCheckpoint } from './run/checkpoint';
export { CheckpointPace } from './run/checkpoint-pace';
export { solveRequest } from './run/solve';
export { DEFAULT_MEMORY_BYTES, type RunHost, type RunSetup, SolveRun } from './run/solve-run';
