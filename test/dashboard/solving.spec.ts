import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ndjson } from '../support/api-caller';
import { longSolveProblem } from '../support/long-solve';
import { until } from '../support/until';
import { describeInBrowser, example } from './browser';

const LONG_JOB = { problem: longSolveProblem(), options: { method: 'primal', timeLimit: 600 } };
const MARKUP = '<img src=x onerror=alert(1)>';

describeInBrowser('solving from the dashboard', {}, (scene) => {
  async function openSolved(job: object): Promise<string> {
    const { id } = await scene.service.submit(job);
    await scene.service.job(id, 30);
    await scene.page.goto(`/jobs/${id}`);
    return id;
  }

  async function seesChart(name: string): Promise<void> {
    const chart = scene.page.getByRole('img', { name });
    await until(`${name} to be drawn`, () =>
      chart.evaluate((image: HTMLImageElement) => image.naturalWidth > 300),
    );
  }

  it('shows how to begin, and solves an example by keyboard alone', async () => {
    const { page, visitor, service } = scene;
    await page.goto('/');
    await visitor.sees('Nothing has been submitted yet');
    expect(await visitor.barriers()).toEqual([]);
    await visitor.tabTo(visitor.button('Job shop'));
    await page.keyboard.press('Enter');

    const { result } = await service.job(await visitor.openedId(), 30);
    await visitor.seesState('optimal');
    await seesChart('Gantt chart');
    expect(await visitor.figure('Objective')).toBe(String(result?.objective));
    expect(await visitor.rows('Tasks')).toHaveLength(example('job-shop').tasks.length);
    expect(await page.title()).toBe('Job shop · primalq');

    await visitor.tabTo(page.getByRole('searchbox'));
    await page.keyboard.type('shaft/');
    await until('the search to apply', async () => (await visitor.rows('Tasks')).length === 4);
    const calendar = await visitor.download('Calendar');
    expect(calendar).toEqual({ name: 'Job shop.ics', text: expect.stringContaining('BEGIN:VEVENT') });
  });

  it('is free of barriers in light and dark, and at phone width', async () => {
    const { page, visitor } = scene;
    expect(await visitor.barriers()).toEqual([]);
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await background()).not.toBe(light);
    await visitor.button('Full size').click();
    await page.getByText('Download', { exact: true }).click();
    expect((await visitor.button('Workbook').boundingBox())?.x).toBeGreaterThan(16);
    await page.keyboard.press('Escape');
    await visitor.button('Workbook').waitFor({ state: 'hidden' });
    expect(await visitor.barriers()).toEqual([]);
    await visitor.link('Solve').click();
    await visitor.sees('Latest jobs');
    expect(await visitor.barriers()).toEqual([]);
    await page.setViewportSize({ width: 1280, height: 720 });
  });

  it('submits a chosen workbook with the options given, and shows cover against demand', async () => {
    const { page, visitor, service } = scene;
    await page.getByLabel('Time limit in seconds').fill('45');
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      visitor.button('Choose files').click(),
    ]);
    await chooser.setFiles('examples/staffing.xlsx');
    const { options } = await service.ok('GET', `/v1/jobs/${await visitor.openedId()}/problem`);
    expect(options.timeLimit).toBe(45);
    await seesChart('Cover against demand');
  });

  it('names the file and the place of each fault, and makes a batch of files that are sound', async () => {
    const { page, visitor } = scene;
    const sheet = readFileSync('examples/assignment.csv', 'utf8');
    const faulty = { kind: 'staffing', demand: [1], shifts: [{ id: 'a', start: 0, lenght: 1 }] };
    await visitor.link('Solve').click();
    await visitor.drop({ 'vans.csv': sheet, 'bad.json': JSON.stringify(faulty) });
    expect(await page.getByRole('alert').innerText()).toMatch(/\nbad\.json: shifts\[0\]\.lenght: .*"length"/);
    await visitor.drop({ 'days.ndjson': `${ndjson([example('textbook')])}\n${ndjson([faulty])}` });
    await visitor.sees(/days\.ndjson, line 3: shifts\[0\]\.lenght/);

    await visitor.drop({
      'vans.csv': sheet,
      'days.ndjson': ndjson([example('textbook'), example('linear')]),
    });
    await visitor.seesState('completed');
    expect(await visitor.figure('Ended')).toBe('3 of 3');
    expect(await visitor.figure('Rate')).toMatch(/^[\d.,]+\/(s|min)$/);
    expect((await visitor.download('Summary table')).text.trim().split('\n')).toHaveLength(4);
    await visitor.link('vans.csv').click();
    await seesChart('Load on each agent');
  });

  it('makes a batch of a sheet that holds several problems', async () => {
    const { visitor } = scene;
    const demand = 'Problem,Period,Demand\nnorth,1,2\nsouth,1,3\n';
    await visitor.link('Solve').click();
    await visitor.drop({ 'shops.csv': `${demand}\nShift,Start,Length\nday,1,1\n` });
    await visitor.seesFigure('Ended', /^2 of 2$/);
  });

  it('takes a dropped folder, with its subfolders and without its hidden files', async () => {
    const { page, visitor } = scene;
    const folder = mkdtempSync(join(tmpdir(), 'primalq-drop-'));
    try {
      mkdirSync(join(folder, 'week/late'), { recursive: true });
      for (const name of ['10.json', '9.json', '.hidden.json', 'late/1.json'])
        copyFileSync('examples/textbook.json', join(folder, 'week', name));
      await visitor.link('Solve').click();
      await visitor.sees('Latest jobs');
      const browser = await page.context().newCDPSession(page);
      const data = { items: [], files: [join(folder, 'week')], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
        await browser.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
      await visitor.seesState('completed');
      const names = (await visitor.rows('Jobs')).map(([name]) => name);
      expect(names).toEqual(['week/9.json', 'week/10.json', 'week/late/1.json']);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it('shows a roster as a grid', async () => {
    const problem = {
      kind: 'roster',
      days: 3,
      shifts: [{ id: 'D', minutes: 480 }],
      employees: [{ id: 'nurse-1' }],
      cover: [{ shift: 'D', required: 1 }],
    };
    await openSolved({ problem });
    await seesChart('Roster grid');
    expect(await scene.visitor.rows('Shifts by day')).toEqual([['nurse-1', 'D', 'D', 'D']]);
  });

  it("keeps users' names as text, and large integers whole", async () => {
    const { page, visitor } = scene;
    const variables = [
      { id: MARKUP, min: '9007199254740993', max: '9007199254740993' },
      { id: '__proto__', min: 2, max: 2 },
    ];
    await openSolved({
      name: MARKUP,
      metadata: MARKUP,
      problem: { kind: 'linear', sense: 'min', variables, objective: {}, constraints: [] },
    });
    expect(await visitor.rows('Values')).toEqual([
      [MARKUP, '9,007,199,254,740,993'],
      ['__proto__', '2'],
    ]);
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(MARKUP);
    expect(await page.locator('main img').count()).toBe(0);
  });

  it('explains an infeasible job by its conflict', async () => {
    const constraints = [
      { id: 'orders', terms: { x: 1, y: 1 }, min: 10 },
      { id: 'harmless', terms: { x: 1, y: -1 }, max: 50 },
      { id: 'hours', terms: { x: 2, y: 3 }, max: 12 },
    ];
    const variables = [{ id: 'x' }, { id: 'y' }];
    await openSolved({
      problem: { kind: 'linear', sense: 'min', variables, objective: { x: 1 }, constraints },
    });
    await scene.visitor.sees('Asks for');
    expect(await scene.visitor.rows('Conflict')).toEqual([
      ['orders', 'x + y ≥ 10'],
      ['hours', '2 x + 3 y ≤ 12'],
    ]);
  });

  it('follows a long job live, through a pause, a resume and a cancel', async () => {
    const { page, visitor, service } = scene;
    const eventQueries = new Set<string | null>();
    const { id } = await service.submit({ ...LONG_JOB, name: 'Knapsack' });
    page.on('request', (request) => {
      const { pathname, searchParams } = new URL(request.url());
      if (pathname === `/v1/jobs/${id}/events`) eventQueries.add(searchParams.get('iterations'));
    });
    await visitor.link('Workers').click();
    await visitor.link('Knapsack').click();

    const chart = page.getByRole('region', { name: 'Convergence' }).locator('canvas');
    const picture = () => chart.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    await visitor.sees(/\d checkpoint/);
    const [before, iterations] = [await picture(), await visitor.figure('Iterations')];
    await until('the chart to move', async () => (await picture()) !== before);
    await until('the figures to move', async () => (await visitor.figure('Iterations')) !== iterations);

    await visitor.button('Pause').press('Enter');
    await visitor.seesState('paused');
    await visitor.link('Tableau').click();
    const { tableau } = await service.ok('GET', `/v1/jobs/${id}/checkpoint`);
    const { row, column } = tableau.pivot;
    expect(await page.locator('td.pivot').innerText()).toBe(tableau.rows[row][column].toLocaleString('en'));
    expect(await page.locator('th.pivot-line').allInnerTexts()).toEqual([
      tableau.columnNames[column],
      tableau.rowNames[row],
    ]);

    await page.goBack();
    await visitor.button('Resume').click();
    await visitor.sees('1 resume');
    expect([...eventQueries]).toEqual(['false']);
    await visitor.button('Cancel').click();
    await visitor.seesState('cancelled');
    await visitor.sees('1–25 of 60 rows');
  });

  it('gives more time to a job that a limit stopped, and deletes it', async () => {
    const { page, visitor, service } = scene;
    const id = await openSolved({ ...LONG_JOB, options: { ...LONG_JOB.options, iterationLimit: 5 } });
    await visitor.sees('stopped at its iteration limit');
    await visitor.link('Events').click();
    expect((await visitor.rows('Events')).filter(([, type]) => type === 'job.iteration')).toHaveLength(5);

    await visitor.button('More time').click();
    await page.getByLabel('Seconds to add').fill('0.3');
    await page.keyboard.press('Enter');
    await visitor.sees('stopped at its time limit');
    expect((await service.job(id)).result?.stats.iterations).toBeGreaterThan(5);

    await visitor.button('Delete').click();
    await visitor.button('Delete for good').click();
    await page.waitForURL('/jobs');
    await page.goBack();
    await visitor.sees('There is no such job');
  });

  it('lists webhook deliveries, and replays one', async () => {
    const { page, visitor, service } = scene;
    const received: unknown[] = [];
    const receiver = createServer((request, response) => {
      received.push(request.headers['webhook-id']);
      response.end();
    }).listen(0, '127.0.0.1');
    try {
      await once(receiver, 'listening');
      const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;
      const { id } = await service.submit({
        problem: example('textbook'),
        webhook: { url, events: ['job.completed'] },
      });
      await page.goto(`/jobs/${id}/webhooks`);
      await visitor.sees('HTTP 200, 1 attempt');
      await visitor.button('Replay').click();
      await visitor.sees('HTTP 200, 2 attempts');
      expect(received).toEqual([expect.stringMatching(/^msg_/), received[0]]);
    } finally {
      receiver.close().closeAllConnections();
    }
  });
});
