export { BranchRung, branchFits } from './branch-rung';
