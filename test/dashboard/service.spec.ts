import { NDJSON, ndjson } from '../support/api-caller';
import { until } from '../support/until';
import { describeInBrowser, example } from './browser';

const KEY = 'planning-key-0123456789';
const environment = { PRIMALQ_API_KEYS: `planning:${KEY}` };

describeInBrowser('the dashboard of a service with keys', { workers: 0, environment }, (scene) => {
  it("serves each view's URL under a strict policy, and leaves other paths to the API", async () => {
    const { service } = scene;
    for (const path of ['/', '/jobs?state=failed', '/jobs/job_1/tableau', '/batches/bat_1', '/workers']) {
      const { status, headers } = await service.call('GET', path);
      expect([status, headers.get('cache-control')]).toEqual([200, 'no-cache']);
      expect(headers.get('content-security-policy')).toMatch(
        /^default-src 'none'; script-src 'self';(?!.*unsafe)/,
      );
    }
    const [script] = /\/assets\/[\w-]+\.js/.exec((await service.call('GET', '/')).text) ?? [''];
    expect((await service.call('GET', script)).headers.get('cache-control')).toContain('immutable');
    for (const path of ['/v1/nothing', '/nothing', '/assets/nothing.js']) {
      const { status, headers } = await service.call('GET', path);
      expect([status, headers.get('content-type')]).toEqual([404, 'application/problem+json']);
    }
  });

  it('asks for a key, refuses a wrong one, and then opens the view that was asked for', async () => {
    const { page, visitor } = scene;
    const enterKey = async (key: string) => {
      await page.getByLabel('API key').fill(key);
      await page.keyboard.press('Enter');
    };
    await page.goto('/batches');
    await enterKey('wrong');
    await visitor.sees('That key is not known');
    expect(await visitor.barriers()).toEqual([]);
    await enterKey(KEY);
    await visitor.sees('No batches');
    await visitor.sees('No worker is running');
    await page.reload();
    await visitor.sees('No batches');
    expect(await page.evaluate('localStorage.length')).toBe(0);
  });

  it('pauses, resumes and cancels a batch', async () => {
    const { visitor, service } = scene;
    await service.as(KEY).submitBatch(Array(3).fill(example('textbook')), { name: 'Monday' });
    await visitor.link('Monday').click();
    for (const [command, filter] of [
      ['Pause', 'paused 3'],
      ['Resume', 'queued 3'],
      ['Cancel', 'cancelled 3'],
    ]) {
      await visitor.button(command).click();
      await visitor.link(filter).waitFor();
    }
    expect(await visitor.figure('Ended')).toBe('3 of 3');
  });

  it('pages and filters 100,000 jobs, reading only what it shows', async () => {
    const { page, visitor, service } = scene;
    const caller = service.as(KEY);
    const problem = { kind: 'staffing', demand: [1], shifts: [{ id: 'a', periods: [0] }] };
    const jobs = Array.from({ length: 100_000 }, (_, index) => ({ name: `day ${index}`, problem }));
    const { id } = await caller.ok('POST', '/v1/batches', ndjson(jobs), NDJSON);
    const [last] = await caller.results(id, '?from=99999');
    await caller.ok('POST', `/v1/jobs/${last.id}/cancel`);
    const seesJobs = (first: string, count: number) =>
      until(`${count} jobs from ${first}`, async () => {
        const rows = await visitor.rows('Jobs');
        return rows.length === count && rows[0][0] === first;
      });

    await page.goto(`/batches/${id}`);
    await seesJobs('day 0', 25);
    expect(await visitor.figure('Ended')).toBe('1 of 100,000');
    await visitor.link('Next').click();
    await seesJobs('day 25', 25);
    await page.reload();
    await seesJobs('day 25', 25);
    await visitor.link('Previous').click();
    await seesJobs('day 0', 25);
    await visitor.link('cancelled 1').click();
    await seesJobs('day 99999', 1);
    expect(await visitor.barriers()).toEqual([]);

    const replySizes = await page.evaluate(() =>
      (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
        .filter(({ name }) => name.includes('/v1/'))
        .map(({ decodedBodySize }) => decodedBodySize),
    );
    expect(Math.max(...replySizes)).toBeGreaterThan(1000);
    expect(Math.max(...replySizes)).toBeLessThan(20_000);
  });

  it('says when the connection is lost, keeps what it showed, and recovers by itself', async () => {
    const { page, visitor, service } = scene;
    await service.api.stop();
    await visitor.sees('Connection lost');
    expect(await visitor.rows('Jobs')).toHaveLength(1);

    await Promise.all([service.startApi(), service.startWorker()]);
    await page.getByText('Connection lost').waitFor({ state: 'detached' });
    await visitor.seesFigure('Rate', /^[\d.,]+\/(s|min)$/);
    await visitor.seesFigure('Time left', /\d (s|min|h)$/);
    await service.workers[0].stop();
  });

  it('forgets the key, and keeps one beyond the tab only on request', async () => {
    const { page, visitor } = scene;
    await visitor.button('Forget key').click();
    await visitor.sees('This service needs a key');
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
    await page.getByLabel('Remember').check();
    await page.getByLabel('API key').fill(KEY);
    await visitor.button('Continue').click();
    expect(await page.evaluate('Object.values(localStorage)')).toEqual([KEY]);
    await visitor.button('Forget key').click();
    expect(await page.evaluate('localStorage.length')).toBe(0);
  });
});
