import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { nestProject, springProject } from '../support/analyze.js';
import { beans, node, sample } from '../support/beans.js';
import { writePage } from '../support/browser.js';
import { writeFolder } from '../support/project.js';
import { inTerminal } from '../support/terminal.js';

const textOf = (...args) => readFileSync(writePage(...args), 'utf8');

test('by default the page goes in the temporary folder, where only its owner can read it', () => {
  const folder = writeFolder({});
  const { status, stdout } = node(['bin/beans.js', 'explore', sample('zoo')], { TMPDIR: folder });

  expect(status).toBe(0);
  expect(dirname(stdout)).toBe(folder);
  expect(statSync(stdout.trim()).mode & 0o777).toBe(0o600);
});

test('one project gives one page, with no path of the machine', () => {
  const page = textOf(sample('shop'));

  expect(textOf(sample('shop'))).toBe(page);
  expect(page).not.toContain(sample('shop'));
});

test('it takes the options that choose an environment', () => {
  expect(textOf(sample('shop'))).toContain('"key":"absent:cardGateway"');
  expect(textOf(sample('shop'), '--profile', 'prod')).toContain('"key":"bean:cardGateway"');
});

test.each([
  ['missing/page.html', 'its folder does not exist'],
  ['.', 'it is a folder'],
])('--output %s is refused with the cause', (path, cause) => {
  const output = join(writeFolder({}), path);

  expect(beans('explore', sample('zoo'), '--output', output)).toEqual({
    status: 2,
    stdout: '',
    stderr:
      `beans: Cannot write ${output}: ${cause}.\n` +
      'Pass --output the name of a file in a folder that you can write to.\n',
  });
});

describe('secrets are nowhere in the file', () => {
  test('in code beside a provider', () => {
    const page = textOf(
      nestProject({
        'src/app.module.ts': `
          @Injectable() class Pool { constructor(@Inject('pg://me:hunter2-d@db/y') db) {} }
          @Module({ providers: [
            Pool,
            { provide: 'DB', useValue: { password: 'hunter2-a', url: 'pg://me:hunter2-b@db/x' } },
            { provide: 'API_TOKEN', useValue: 'hunter2-c' },
          ] })
          export class AppModule {}`,
      }),
    );

    expect(page).toContain("password: '******'");
    expect(page).not.toContain('hunter2');
  });

  test('in properties that a condition reads, and in their neighbours', () => {
    const page = textOf(
      springProject({
        'application.properties': 'near=unrelated-value\nmail.password=hunter2-a\n',
        'src/app.ts': `
          @SpringBootApplication() export class App {}
          @Component() @ConditionalOnProperty({ name: 'mail.password', havingValue: 'true' }) export class Mail {}
          @Component() @ConditionalOnProperty('api.key') export class Api {}`,
      }),
      '--set',
      'api.key=hunter2-b',
    );

    expect(page).toContain('mail.password=******');
    expect(page).not.toMatch(/hunter2|unrelated-value/);
  });
});

describe.runIf(process.platform === 'linux')('opening the page', () => {
  /** Runs the command with a browser that only records its argument. */
  function withBrowser(run, flags = [], variables = {}) {
    const folder = writeFolder({ browser: '#!/bin/sh\necho "$1" > "$0.log"\n' });
    const [browser, file] = [join(folder, 'browser'), join(folder, 'a page.html')];
    chmodSync(browser, 0o755);
    const args = ['bin/beans.js', 'explore', sample('zoo'), '--output', file, ...flags];
    const result = run(args, { BROWSER: browser, PATH: process.env.PATH, ...variables });
    return { result, file, log: `${browser}.log` };
  }

  test('happens in a terminal, and not in a pipe, in CI or with --no-open', async () => {
    const unopened = [
      withBrowser(node),
      withBrowser(inTerminal, ['--no-open']),
      withBrowser(inTerminal, [], { CI: 'true' }),
    ];
    await Promise.all(unopened.map(({ result }) => result.exited));
    const { result, file, log } = withBrowser(inTerminal);

    expect(await result.exited).toBe(0);
    await vi.waitFor(
      () => expect(readFileSync(log, 'utf8')).toBe(`${pathToFileURL(file).href}\n`),
      30_000,
    );
    expect(unopened.map((each) => [existsSync(each.file), existsSync(each.log)])).toEqual(
      Array(3).fill([true, false]),
    );
  });
});
