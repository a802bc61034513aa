import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { renderProblem } from '../../src/output/problems.js';
import { Session } from '../../src/session/session.js';
import { nestProject, springProject } from '../support/analyze.js';
import { app } from '../support/run.js';

const SPRING = app('', {
  'src/orders.ts':
    '\nclass Clock {}\n@Service()\nclass Orders {\n  constructor(größe: Clock) {}\n}',
  'src/xml.ts': "\n@Configuration() @ImportResource('beans.xml') class Xml {}",
  'resources/beans.xml': '<beans>\n  <bean id="lost" class="src/orders#Lost"/>\n</beans>',
  'resources/application.properties': 'a=1\nspring.profiles.active=dev',
  'resources/application-dev.yml': 'b: 2\nspring:\n  profiles:\n    active: other',
  'resources/application-dev.properties': 'c=3\nspring.profiles.include = more',
  'resources/META-INF/spring.factories': 'EnableAutoConfiguration=\\\n  src/orders#Gone',
});

const NEST = {
  'src/app.module.ts': `
    @Injectable() class Users {}
    @Module({ providers: [Users] }) class UsersModule {}
    @Injectable() class Orders { constructor(users: Users) {} }
    @Module({ imports: [UsersModule, [Users].length > 1 && UsersModule], providers: [Orders] })
    export class AppModule {}`,
};

const withLineEnding = (files, ending) =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path, text.replaceAll('\n', ending)]),
  );

async function analyzeAt(root) {
  const { reports, linesOf } = (await Session.open(root)).analyze({ env: {} }, 'check');
  // As an editor reads it: the byte-order mark is not part of the text.
  const textOf = (file) => new TextDecoder().decode(readFileSync(join(root, file)));
  const textAt = ({ range }) => textOf(range.file).slice(range.start, range.end);
  return { problems: reports[0].problems, linesOf, textAt };
}

describe.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
  ['CR', '\r'],
])('with %s line endings', (_, ending) => {
  test('a range holds the text at fault, in each kind of file', async () => {
    const { problems, textAt } = await analyzeAt(springProject(withLineEnding(SPRING, ending)));

    expect(problems.map(textAt).sort()).toEqual([
      '<bean',
      'active',
      'größe',
      'spring.profiles.include',
      'src/orders#Gone',
    ]);
  });

  test('so does the range of a related place', async () => {
    const { problems, textAt } = await analyzeAt(nestProject(withLineEnding(NEST, ending)));
    const missing = problems.find(({ code }) => code === 'missing-dependency');

    expect([missing, ...missing.related].map(textAt)).toEqual(['Users', 'users']);
    expect(missing).toMatchObject({
      key: ['not-exported', 'UsersModule', 'Users'],
      fixes: [{ safe: true }],
    });
  });

  test('the whole expression is underlined', async () => {
    const { problems, linesOf } = await analyzeAt(nestProject(withLineEnding(NEST, ending)));
    const problem = problems.find(({ code }) => code === 'invalid-module');
    const lines = renderProblem(problem, { width: 120, linesOf }).map(stripVTControlCharacters);
    const row = lines.findIndex((line) => line.includes('^'));
    const underlined = lines[row - 1].slice(lines[row].indexOf('^'), lines[row].length);

    expect(underlined).toBe('[Users].length > 1 && UsersModule');
  });
});

test('offsets do not count a byte-order mark', async () => {
  const root = nestProject(NEST);
  const file = join(root, 'src/app.module.ts');
  writeFileSync(file, `\uFEFF${readFileSync(file, 'utf8')}`);
  const { problems, textAt } = await analyzeAt(root);

  expect(problems.map(textAt)).toContain('Users');
});
