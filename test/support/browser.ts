import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { findChromium, launchChromium, NO_CHROMIUM } from '../../scripts/chromium.js';
import { beans } from './beans.js';
import { writeFolder } from './project.js';

const WAIT = { timeout: 20_000 };

/** Runs `beans explore`, and returns the path of the page. */
export function writePage(...args: string[]) {
  const file = join(writeFolder({}), 'page.html');
  expect(beans('explore', ...args, '--output', file)).toMatchObject({ status: 0, stderr: '' });
  return file;
}

/** Expects what `read` returns to settle on a value, since the page redraws after an event. */
export const eventually = (read) => expect.poll(read, WAIT);

/** Starts Chromium for a test file, or skips its tests. Returns a function that opens a page. */
export function useBrowser() {
  const isInstalled = findChromium() !== undefined;
  let browser;
  if (!isInstalled) process.stderr.write(`Skipping the explorer's browser tests. ${NO_CHROMIUM}\n`);
  beforeEach(({ skip }) => skip(!isInstalled, NO_CHROMIUM));
  beforeAll(async () => {
    if (isInstalled) browser = await launchChromium();
  }, 120_000);
  afterAll(() => browser?.close(), 120_000);

  return async (file: string, { hash = '', ...options } = {}) => {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    const errors = [];
    const requests = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    page.on('console', (message) => errors.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(pathToFileURL(file).href + hash);
    await page.locator('.node').first().waitFor();
    return { page, errors, requests, ...readersOf(page) };
  };
}

function readersOf(page) {
  const names = async (selector) =>
    (await page.locator(`${selector} > .name`).allTextContents()).sort();
  return {
    /** The names of the nodes in the graph, sorted. */
    nodes: async () => [...new Set(await names('.node'))],
    /** The tag of each node that has one, by name. */
    tags: () =>
      page
        .locator('.node:has(.tag)')
        .evaluateAll((nodes) =>
          Object.fromEntries(
            nodes.map((node) => ['.name', '.tag'].map((at) => node.querySelector(at).textContent)),
          ),
        ),
    node: (key) => page.locator(`[data-key="${key}"]`).last(),
    panel: () => page.getByRole('complementary', { name: 'Selection' }).textContent(),
    section: (name) => page.getByRole('region', { name, exact: true }).textContent(),
    hash: () => new URL(page.url()).hash,
    async find(text) {
      await page.getByRole('searchbox').fill(text);
      await page.keyboard.press('Enter');
    },
  };
}
