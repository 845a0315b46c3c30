import { readFileSync } from 'node:fs';
import type { AxeResults } from 'axe-core';
import type { Locator, Page } from 'playwright-core';
import { until } from '../support/until';

/** What a person does with the page, and reads from it. */
export class Visitor {
  constructor(private readonly page: Page) {}

  button(name: string): Locator {
    return this.page.getByRole('button', { name }).first();
  }

  link(name: string | RegExp): Locator {
    return this.page.getByRole('link', { name, exact: true }).first();
  }

  sees(text: string | RegExp): Promise<void> {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  seesState(state: string): Promise<void> {
    return this.page.locator('.page-heading').getByText(state, { exact: true }).waitFor();
  }

  figure(name: string): Promise<string> {
    return this.page.locator(`dt:text-is("${name}") + dd`).innerText();
  }

  seesFigure(name: string, expected: RegExp): Promise<boolean> {
    return until(`${name} to match ${expected}`, async () => expected.test(await this.figure(name)));
  }

  /** The cells of a table's body. */
  async rows(table: string): Promise<string[][]> {
    const rows = this.page.getByRole('group', { name: table, exact: true }).locator('tbody tr');
    await rows.first().waitFor();
    return rows.evaluateAll((found) =>
      found.map((row) => [...row.children].map((cell) => cell.textContent ?? '')),
    );
  }

  /** The id in the URL, once the page of a job or a batch is open. */
  async openedId(): Promise<string> {
    await this.page.waitForURL(/\/(jobs|batches)\/\w+/);
    return new URL(this.page.url()).pathname.split('/')[2];
  }

  async drop(files: Record<string, string>): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle((contents) => {
      const transfer = new DataTransfer();
      for (const [name, content] of Object.entries(contents)) transfer.items.add(new File([content], name));
      return transfer;
    }, files);
    await this.page.getByText('Drop files or a folder here').dispatchEvent('drop', { dataTransfer });
  }

  async download(label: string): Promise<{ name: string; text: string }> {
    await this.page.getByText('Download', { exact: true }).click();
    const [file] = await Promise.all([this.page.waitForEvent('download'), this.button(label).click()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
  }

  /** Presses Tab until `target` has the focus. */
  async tabTo(target: Locator): Promise<void> {
    for (let presses = 0; presses < 40; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await this.page.keyboard.press('Tab');
    }
    throw new Error(`Tab does not reach ${target}`);
  }

  /** What axe finds against WCAG 2.1 AA, and whether the page is wider than the screen. */
  async barriers(): Promise<string[]> {
    if (!(await this.page.evaluate("'axe' in window")))
      await this.page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
    const { violations } = await this.page.evaluate<AxeResults>(
      "axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'], resultTypes: ['violations'], preload: false })",
    );
    const isTooWide = await this.page.evaluate('document.documentElement.scrollWidth > innerWidth');
    return [
      ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      ...(isTooWide ? ['wider than the screen'] : []),
    ];
  }
}
