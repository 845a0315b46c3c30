export { HighsRung } from './highs-rung';
