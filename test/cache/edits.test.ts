// Whatever happens to a project, an answer from the cache equals a cold one.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CannotAnalyzeError } from '../../src/model/index.js';
import { CachedSession } from '../../src/session/cache/cached-session.js';
import { Store } from '../../src/session/cache/store.js';
import { nestProject, springProject } from '../support/analyze.js';
import { writeFolder } from '../support/project.js';
import { app } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const service = (name) => `import { Service } from 'beanscope'; @Service() export class ${name} {}`;
const providers = (name) => `export class ${name} {} export const providers = [${name}];`;
const library = (name) => `exports.providers = [{ provide: '${name}', useValue: 1 }];`;
const manifest = (main) => JSON.stringify({ name: 'kit', version: '1.0.0', main });

/** `files` are the texts that each path can have. Those of one path mostly have the same length. */
const NEST = {
  create: () =>
    nestProject({
      'src/app.module.ts': `import { existsSync, readFileSync } from 'node:fs';
        import * as kit from 'kit';
        import { providers } from './feature';
        const token = (provide) => ({ provide, useValue: 1 });
        const listed = process.env.LIST ? Object.keys(process.env) : [];
        const named = existsSync('name.txt') ? [readFileSync('name.txt', 'utf8')] : [];
        @Injectable() class Needy { constructor(@Inject('absent') absent) {} }
        const extra = process.env.MODE === 'one' && !process.env.DEEP ? [Needy] : [];
        @Module({ providers: [...providers, ...kit.providers, ...extra, ...[...listed, ...named].map(token)] })
        export class AppModule {}`,
      'src/feature/index.ts': providers('Start'),
      'node_modules/kit/index.js': library('kit'),
    }),
  files: {
    'src/feature.ts': [providers('Aaa'), providers('Bbb'), 'export const = ;'],
    'src/feature/index.ts': [providers('Ccc'), providers('Ddd')],
    'src/stray.ts': [`import { Injectable } from '@nestjs/common'; @Injectable() class Stray {}`],
    'name.txt': ['one', 'two'],
    'node_modules/kit/package.json': [manifest('index.js'), manifest('other.js')],
    'node_modules/kit/index.js': [library('one'), library('two')],
    'node_modules/kit/other.js': [library('six'), library('ten')],
    'src/node_modules/kit/index.js': [library('near')],
    'beans.config.json': ['{ "rules": { "missing-dependency": "off" } }', '{}'],
  },
  variables: ['LIST', 'MODE', 'DEEP', 'API_TOKEN', 'UNREAD'],
};

const SPRING = {
  create: () =>
    springProject(
      app(`@Service() @ConditionalOnProperty({ name: 'mode', havingValue: 'one' }) class Guarded {}
        @Service() @Profile('two') class Second { @Value('\${deep}') deep: string; }
        @Service() @ConditionalOnResource('classpath:flag.txt') class Flagged {}`),
    ),
  files: {
    'src/a.ts': [service('Aaa'), service('Bbb'), 'export const = ;'],
    'src/deep/b.ts': [service('Ccc'), service('Ddd')],
    'resources/application.properties': ['mode=one', 'mode=two', 'spring.profiles.active=two'],
    'resources/application-two.yml': ['deep: one', 'mode: one'],
    'resources/flag.txt': [''],
    'beans.config.json': ['{ "profiles": ["two"] }', '{ "profiles": ["one"] }'],
  },
  variables: ['MODE', 'DEEP', 'SPRING_PROFILES_ACTIVE', 'API_TOKEN', 'UNREAD'],
};

const QUESTIONS = [
  (session, env) => session.explain({ env }),
  (session, env) => session.check({ env }),
  (session, env) => session.check({ env, environmentLimit: 4 }),
];

function editsOf({ files, variables }) {
  const path = fc.constantFrom(...Object.keys(files));
  const write = path.chain((each) =>
    fc.tuple(fc.constant('write'), fc.constant(each), fc.constantFrom(...files[each])),
  );
  const value = fc.constantFrom('one', 'two', 'Start', undefined);
  return fc.oneof(
    { weight: 4, arbitrary: write },
    { weight: 3, arbitrary: fc.tuple(fc.constant('set'), fc.constantFrom(...variables), value) },
    fc.tuple(fc.constant('remove'), path),
    fc.tuple(fc.constantFrom('rename', 'link'), path, path),
  );
}

function apply(root, env, [kind, first, second]) {
  if (kind === 'set') return void (env[first] = second);
  const file = join(root, first);
  if (kind === 'rename' && !fs.existsSync(join(root, second))) return;
  if (kind === 'rename' && first === second) return;
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.rmSync(file, { force: true });
  if (kind === 'rename') fs.renameSync(join(root, second), file);
  if (kind === 'link') fs.symlinkSync(join(root, second), file);
  if (kind === 'write') {
    fs.writeFileSync(file, second);
    // Modification times tell the cache nothing.
    fs.utimesSync(file, 1e9, 1e9);
  }
}

/** The answer as JSON, so that the order of keys counts too. */
async function ask(root, store, question, env) {
  let isHit = true;
  const session = new CachedSession(root, store, (work) => {
    isHit = false;
    return work(undefined);
  });
  try {
    const answer = JSON.stringify(await question(session, { ...env }));
    return { answer, isHit };
  } catch (error) {
    if (error instanceof CannotAnalyzeError) return { refusal: error.message };
    throw error;
  }
}

const newStore = () => Store.open(writeFolder({}), 'build');

test.each([
  ['NestJS', NEST],
  ['Spring', SPRING],
])('random edits of a %s project', { timeout: 600_000 }, async (_, world) => {
  const edits = fc.array(editsOf(world), { minLength: 12, maxLength: 12 });
  const answers = new Set();
  let hitsAfterEdits = 0;

  const property = fc.asyncProperty(fc.constantFrom(...QUESTIONS), edits, async (question, all) => {
    const [root, store, env] = [world.create(), newStore(), {}];
    await ask(root, store, question, env);
    for (const edit of all) {
      apply(root, env, edit);
      const { answer, refusal } = await ask(root, undefined, question, env);
      const first = await ask(root, store, question, env);
      const again = await ask(root, store, question, env);

      expect([first.answer, first.refusal]).toEqual([answer, refusal]);
      expect(again).toEqual(refusal ? { refusal } : { answer, isHit: true });
      answers.add(answer);
      if (first.isHit) hitsAfterEdits += 1;
    }
  });
  await fc.assert(property, seeded(12));

  // The edits must both matter and not matter, or the test proves little.
  expect(answers.size).toBeGreaterThan(20);
  expect(hitsAfterEdits).toBeGreaterThan(10);
});

describe('a variable', () => {
  const [explain, check] = QUESTIONS;
  const checkNamed = (session, env) => session.check({ env, environmentLimit: 0 });

  async function afterChange(question, before, after, root = NEST.create()) {
    const store = newStore();
    const earlier = await ask(root, store, question, before);
    const { answer, isHit } = await ask(root, store, question, after);
    expect(answer).toBe((await ask(root, undefined, question, after)).answer);
    return { isHit, differs: answer !== earlier.answer };
  }

  test('that nothing reads may change its value', async () => {
    expect(await afterChange(check, { UNREAD: '1' }, { UNREAD: '2' })).toEqual({
      isHit: true,
      differs: false,
    });
  });

  test('counts by its name and place, if the code lists the variables', async () => {
    const [before, after] = [
      { LIST: '1', A: '', B: '' },
      { LIST: '1', B: '', A: '' },
    ];

    expect(await afterChange(explain, before, after)).toEqual({ isHit: false, differs: true });
  });

  test('counts unread if it is a secret, since its value is masked everywhere', async () => {
    const root = NEST.create();
    fs.writeFileSync(join(root, 'node_modules/kit/index.js'), library(`' + 'hush' + '`));

    expect(await afterChange(explain, { API_TOKEN: 'none' }, { API_TOKEN: 'hush' }, root)).toEqual({
      isHit: false,
      differs: true,
    });
  });

  test('counts if any of the checked environments reads it, not only the last', async () => {
    const environments = { first: { env: { MODE: 'one' } }, last: {} };
    const root = NEST.create();
    fs.writeFileSync(join(root, 'beans.config.json'), JSON.stringify({ environments }));

    expect(await afterChange(checkNamed, { DEEP: '' }, { DEEP: '1' }, root)).toEqual({
      isHit: false,
      differs: true,
    });
  });
});
