export * from './files';
export { readProblems } from './read';
export * from './text/decode';
export * from './write';
export { csvLine } from './writers/csv';
