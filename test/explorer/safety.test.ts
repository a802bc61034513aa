// The page shows a project's text without acting on it, and makes no request.
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { nestProject } from '../support/analyze.js';
import { sample } from '../support/beans.js';
import { eventually, useBrowser, writePage } from '../support/browser.js';

const visit = useBrowser();

test.each(['</script><b id=made>x</b>', '<!--<script>', '__proto__', 'a&view=b#c%'])(
  'the name %s is text, and survives the URL',
  async (name) => {
    const root = nestProject({
      'src/app.module.ts': `
        @Module({ providers: [{ provide: ${JSON.stringify(name)}, useValue: 1 }] })
        export class AppModule {}`,
    });
    const { page, find, nodes, section } = await visit(writePage(root));
    await find(name);
    await page.locator('.panel').waitFor();
    await page.reload();

    expect(await page.locator('h2').textContent()).toBe(name);
    expect(await nodes()).toContain(name);
    expect(await section('Import chain')).toContain(`provide: "${name}"`);
    expect(await page.locator('#made').count()).toBe(0);
  },
);

test('the page loads nothing, and its policy blocks a request', async () => {
  const received = [];
  const server = createServer((request, response) => {
    received.push(request.url);
    response.end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const file = writePage(sample('zoo'));
  const { page, requests, errors, find } = await visit(file);
  await find('keeper');
  await page.locator('.panel').waitFor();

  expect(requests).toEqual([pathToFileURL(file).href]);

  const attempt = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'sent',
      () => 'blocked',
    );

  expect(await page.evaluate(attempt, `http://127.0.0.1:${server.address().port}/`)).toBe(
    'blocked',
  );
  expect(received).toEqual([]);
  await eventually(() => errors.join()).toContain("default-src 'none'");
  page.removeAllListeners('console');
  errors.length = 0;
});
