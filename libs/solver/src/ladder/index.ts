export { createLadder } from './ladder';
