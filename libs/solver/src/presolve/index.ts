export { type Presolved, presolve, presolving } from './presolve';
