import { runFaults } from './fault-run';

it('loses nothing while workers, the API, Redis and the connections fail', async () => {
  const totals = await runFaults({ seed: 1, faults: 8, jobs: 120, lock: 2 });
  expect(totals).toMatchObject({ faults: 8, jobs: 120, webhooks: 128 });
}, 400_000);
