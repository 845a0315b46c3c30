import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { Service, type ServiceSetup } from '../support/service';
import { Visitor } from './visitor';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function findChromium(): string | undefined {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return (
    process.env.PRIMALQ_CHROMIUM || [chromium.executablePath(), ...onPath].find((path) => existsSync(path))
  );
}

export function example(name: string) {
  return JSON.parse(readFileSync(`examples/${name}.json`, 'utf8'));
}

/** Filled in before the tests run. */
export interface Scene {
  service: Service;
  page: Page;
  visitor: Visitor;
}

/**
 * `describe`, with a service and a page of Chromium. Any script error, breach of the content security policy or
 * request to another host fails the test in which it happens. Without Chromium it says that it skipped.
 */
export function describeInBrowser(name: string, setup: ServiceSetup, tests: (scene: Scene) => void): void {
  const executablePath = findChromium();
  if (executablePath === undefined) {
    process.stderr.write(
      `Skipped "${name}": no Chromium. Run "npx playwright-core install chromium", or set PRIMALQ_CHROMIUM.\n`,
    );
    it.todo(name);
    return;
  }
  describe(name, () => {
    const scene = {} as Scene;
    const faults: string[] = [];
    let browser: Browser;

    beforeAll(async () => {
      scene.service = await Service.start(setup);
      browser = await chromium.launch({ executablePath });
      const page = await browser.newPage({ baseURL: scene.service.url });
      page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
      page.on('console', (message) => {
        // The browser logs each 401 or 404, which the page expects and handles.
        if (message.type() === 'error' && !message.text().startsWith('Failed to load resource'))
          faults.push(message.text());
      });
      page.on('request', (request) => {
        if (new URL(request.url()).origin !== scene.service.url) faults.push(`a request to ${request.url()}`);
      });
      scene.page = page;
      scene.visitor = new Visitor(page);
    });
    afterEach(() => expect(faults.splice(0)).toEqual([]));
    afterAll(() => Promise.all([browser?.close(), scene.service?.stop()]));

    tests(scene);
  });
}
