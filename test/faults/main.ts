// Usage: npm run test:faults -- [--seed 1] [--faults 200] [--jobs 5000] [--lock 1]
import { numericArguments, runScript } from '../support/script';
import { runFaults } from './fault-run';

runScript(async () => {
  const size = numericArguments({ seed: 1, faults: 200, jobs: 5000, lock: 1 });
  const say = (line: string) => console.error(`${process.uptime().toFixed(1).padStart(7)} s  ${line}`);
  const { faults, jobs, iterations, resumes, webhooks } = await runFaults(size, say);
  console.log(
    `Seed ${size.seed}: nothing was lost in ${faults} faults over ${jobs} jobs, with ${resumes} resumes, ` +
      `${iterations} iterations and ${webhooks} webhooks, in ${Math.round(process.uptime())} s.`,
  );
});
