export { ConflictSearch } from './conflict-search';
