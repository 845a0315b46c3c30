import { runFaults } from './fault-run';

it('loses nothing while workers, the API, Redis and the connections fail', async () => {
  const totals = await runFaults({ seed: 1, faults: 7, jobs: 84, lock: 2 });
  expect(totals).toMatchObject({ faults: 7, jobs: 84, webhooks: 91 });
}, 400_000);
