import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/queries/check.js';
import { why } from '../../src/queries/why.js';
import { Session } from '../../src/session/session.js';
import { withVariableValues } from '../../src/session/variable-values.js';
import { nestProject, springProject } from '../support/analyze.js';
import { sample } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { app } from '../support/run.js';

async function checked(root: string, environmentLimit = 32) {
  return check((await Session.open(root)).check({ env: {}, environmentLimit }));
}

const found = ({ problems }) =>
  problems
    .filter(({ environment }) => environment)
    .map(({ severity, code, environment }) => `${severity} ${code} ${environment.flags.join(' ')}`);

const nest = (imports: string, files = {}) =>
  nestProject({
    'src/app.module.ts': `
      class Missing {}
      @Injectable() class Needy { constructor(missing: Missing) {} }
      @Module({ providers: [Needy] }) class Broken {}
      @Module({}) class Fine {}
      enum Driver { Disk = 'disk', Cloud = 'cloud' }
      const { env } = process;
      function pick() { switch (env.A) { case 'one': return Fine; case 'two': return Broken; default: return Fine; } }
      @Module({ imports: [${imports}] }) export class AppModule {}`,
    ...files,
  });

test.each([
  ['===', "env.A === 'two' ? Broken : Fine", '--env A=two'],
  ['switch', 'pick()', '--env A=two'],
  ['includes', "['two', 'three'].includes(env.A) ? Broken : Fine", '--env A=two'],
  ['an enum', 'env.A === Driver.Cloud ? Broken : Fine', '--env A=cloud'],
  ['a table', '({ one: Fine, two: Broken })[env.A] ?? Fine', '--env A=two'],
  [
    'a switch behind another',
    "env.A === 'on' ? (env.B === 'on' ? Broken : Fine) : Fine",
    '--env A=on --env B=on',
  ],
])('a fault behind %s is a warning with the fewest flags', async (_, imports, flags) => {
  expect(found(await checked(nest(imports)))).toEqual([`warning missing-dependency ${flags}`]);
});

test('what the limit leaves out is listed', async () => {
  const result = await checked(nest('pick()'), 1);

  expect(result.environments).toEqual({
    checked: [{ flags: ['--env A=one'] }],
    leftOut: [{ flags: ['--env A=two'] }],
  });
});

test('a named environment gives errors, and its problem is reported once', async () => {
  const config = { environments: { production: { envFile: 'production.env' } } };
  const root = nest('pick()', {
    'beans.config.json': JSON.stringify(config),
    'production.env': 'A=two',
  });

  const { problems, passed } = await checked(root);

  expect(problems).toMatchObject([{ severity: 'error', environment: { name: 'production' } }]);
  expect(passed).toBe(false);
});

test('a misspelt setting of an environment is refused', async () => {
  const root = nest('', { 'beans.config.json': '{ "environments": { "a": { "profile": [] } } }' });

  await expect(checked(root)).rejects.toMatchObject({ help: 'Did you mean "profiles"?' });
});

test.each([
  ['two profiles', "@Profile('db & queue')", {}, '--profile db --profile queue'],
  ['a profile', "@Profile('cloud')", {}, '--profile cloud'],
  [
    'a property',
    "@ConditionalOnProperty({ name: 'cache', havingValue: 'redis' })",
    {},
    '--set cache=redis',
  ],
  ['an expression', `@ConditionalOnExpression("'\${cache:}' == 'redis'")`, {}, '--set cache=redis'],
  [
    'a group',
    "@Profile('db & queue')",
    { 'resources/application.properties': 'spring.profiles.group.prod=db,queue' },
    '--profile prod',
  ],
])('Spring: a fault behind %s', async (_, condition, files, flags) => {
  const root = springProject(
    app(
      `class Missing {} @Component() ${condition} class Needy { constructor(m: Missing) {} }`,
      files,
    ),
  );

  expect(found(await checked(root))).toEqual([`warning missing-dependency ${flags}`]);
});

test("a fault in the shop sample's prod-only bean", async () => {
  const root = writeFolder({});
  cpSync(sample('shop'), root, { recursive: true, verbatimSymlinks: true });
  const file = join(root, 'src/payments/gateways.ts');
  const fault =
    "\nclass Vault {}\n@Service() @Profile('prod') export class Refunds { constructor(vault: Vault) {} }\n";
  const before = found(await checked(root));
  writeFileSync(file, readFileSync(file, 'utf8') + fault);

  expect(found(await checked(root)).filter((each) => !before.includes(each))).toEqual([
    'warning missing-dependency --profile prod',
  ]);
});

test('why names the value that brings a module back', async () => {
  const session = await Session.open(nest('pick()'));
  const options = { env: { A: 'zero' } };
  const analyze = async (given) => session.analyze(given, 'explain').reports[0];
  const report = await analyze(options);

  const { absent } = await withVariableValues(why(report, 'Broken'), report, options, analyze);

  expect(absent.map(({ flags }) => flags)).toEqual([['--env A=two']]);
});
