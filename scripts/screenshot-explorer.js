// Writes docs/images/explorer.png from what `beans explore` makes of a sample project.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './chromium.js';

const ROOT = join(import.meta.dirname, '..');
const SAMPLE = 'sample-projects/bookshelf';
const BEAN = 'BooksService';

const folder = mkdtempSync(join(tmpdir(), 'beanscope-screenshot-'));
const browser = await launchChromium();
try {
  const file = join(folder, 'page.html');
  const args = ['bin/beans.js', 'explore', SAMPLE, '--output', file];
  execFileSync(process.execPath, args, { cwd: ROOT, env: {} });
  const page = await browser.newPage({ viewport: { width: 1280, height: 640 } });
  await page.goto(pathToFileURL(file).href);
  await page.getByRole('searchbox').fill(BEAN);
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: BEAN }).waitFor();
  await page.getByRole('searchbox').clear();
  await page.getByRole('searchbox').blur();
  await page.screenshot({ path: join(ROOT, 'docs/images/explorer.png') });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
