// Input that would never end, or fill the memory, if it were followed all the way.
import { describe, expect, test } from 'vitest';
import { nestProject, springProject } from '../support/analyze.js';
import { node } from '../support/beans.js';
import { lines } from '../support/project.js';
import { errors } from '../support/reports.js';
import { app } from '../support/run.js';

function checkInSmallHeap(root) {
  const args = ['--max-old-space-size=512', 'bin/beans.js', 'check', root, '--json'];
  const { stdout, stderr } = node(args);
  expect(stderr).toBe('');
  return JSON.parse(stdout).problems;
}

function expectCutOff(root) {
  const problems = checkInSmallHeap(root);

  expect(problems[0]).toMatchObject({ code: 'unknown', unknown: { reason: 'budget' } });
  expect(errors({ problems })).toEqual([]);
}

const BODIES = [
  ['an endless loop', 'for (;;) {}'],
  ['endless recursion', 'const f = (n) => f(n + 1) + f(n + 2); f(0);'],
  [
    'recursion that catches its own overflow',
    'const f = () => { try { f(); } catch { f(); } }; f();',
  ],
  ['a string that doubles', `let text = 'x'; for (;;) text += text;`],
  ['an array that doubles', 'let all = [1]; for (;;) all = [...all, ...all];'],
  ['a hoard of objects', 'const all = new Set(); for (;;) all.add({ a: {}, b: [], c() {} });'],
  [
    'a hoard of long strings',
    `const all = []; for (;;) all.push(('ü€'.repeat(1e6) + all.length).toUpperCase());`,
  ],
  ['an endless generator', 'function* all() { for (;;) yield {}; } [...all()];'],
  ['an endless chain of promises', 'const f = async () => { await f(); }; for (;;) f();'],
  [
    'a tree that doubles as JSON',
    'let t = [1]; for (let n = 0; n < 60; n++) t = [t, t]; JSON.stringify(t);',
  ],
  [
    'a tree that doubles as text',
    'let t = [1]; for (let n = 0; n < 60; n++) t = [t, t]; t.flat(Infinity).join();',
  ],
  ['a number that squares', 'let n = 3n; for (;;) n *= n;'],
  ['a catastrophic pattern', `/(a+)+$/.test('a'.repeat(60) + '!');`],
  ['a slow pattern in a loop', `for (;;) /(a+)+$/.test('a'.repeat(21) + '!');`],
  ['a long search in a loop', `const text = 'a'.repeat(3e6); for (;;) /b/.test(text);`],
  ['branches without end', 'let n = 0; for (;;) { if (Math.random() > 0.5) n++; else n--; }'],
];

describe('in a condition', () => {
  test.each(BODIES)('%s is unknown', (_, body) => {
    const root = springProject(
      app(`
        class Runaway implements Condition { matches() { ${body} return true; } }
        @Service() @Conditional(Runaway) class Maybe {}`),
    );

    expectCutOff(root);
  });
});

test('many statements that never end share one budget', () => {
  const root = nestProject({
    'src/app.module.ts': `
      ${lines(200, (n) => `const hoard${n} = []; for (;;) hoard${n}.push({ n: [] });`)}
      @Module({ imports: hoard199 }) export class AppModule {}`,
  });

  expectCutOff(root);
});

test('many catastrophic patterns share one limit', () => {
  const root = nestProject({
    'src/app.module.ts': `
      ${lines(200, (n) => `const is${n} = /(a+)+${n}/.test('a'.repeat(60));`)}
      @Module({}) class Extra {}
      @Module({ imports: is199 ? [Extra] : [] }) export class AppModule {}`,
  });

  expect(checkInSmallHeap(root)).toEqual([]);
});

test.each([1, 2])('a post-processor that always registers %i more is cut off', (count) => {
  const root = springProject(
    app(`
      let made = 0;
      @Component() class Again implements BeanDefinitionRegistryPostProcessor {
        postProcessBeanDefinitionRegistry(registry) {
          for (let n = 0; n < ${count}; n++) registry.registerBeanDefinition('again' + made++, new RootBeanDefinition(Again));
        }
        postProcessBeanFactory() {}
      }`),
  );

  expectCutOff(root);
});

test('a registrar that never stops registering is cut off', () => {
  const root = springProject(
    app(`
      class Plain {}
      class Flood implements ImportBeanDefinitionRegistrar {
        registerBeanDefinitions(_, registry) {
          for (let n = 0; ; n++) registry.registerBeanDefinition('plain' + n, new RootBeanDefinition(Plain));
        }
      }
      @Configuration() @Import(Flood) class Flooded {}`),
  );

  expectCutOff(root);
});

test.each([1, 2])('a module that always imports %i new ones is cut off', (count) => {
  const root = nestProject({
    'src/app.module.ts': `
      @Module({}) class Again {}
      const again = () => ({ module: Again, imports: [${'forwardRef(again),'.repeat(count)}] });
      @Module({ imports: [again()] }) export class AppModule {}`,
  });

  expectCutOff(root);
});

test.each([
  [
    'YAML aliases that double',
    'application.yml',
    `l0: &l0 x\n${lines(40, (n) => `l${n + 1}: &l${n + 1} [*l${n}, *l${n}]`)}`,
    /expands past/,
  ],
  [
    'YAML that nests without end',
    'application.yml',
    `a: ${'['.repeat(50_000)}`,
    /nested too deeply/,
  ],
  [
    'XML entities that double',
    'beans.xml',
    `<!DOCTYPE b [<!ENTITY e0 "x">${lines(40, (n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`)}]><beans a="&e40;"/>`,
    /entity isn't defined/,
  ],
  ['XML that nests without end', 'beans.xml', '<beans>'.repeat(50_000), /nested too deeply/],
  [
    'a source that nests without end',
    'src/deep.ts',
    `@Service() class A { a = ${'['.repeat(50_000)} }`,
    /nested too deeply/,
  ],
  ['a source of 21 MB', 'src/huge.ts', ' '.repeat(21 * 2 ** 20), /larger than 20 MB/],
])('%s: refused', (_, file, content, cause) => {
  const root = springProject(
    app(`@Configuration() @ImportResource('beans.xml') class Xml {}`, {
      'beans.xml': '<beans/>',
      [file]: content,
    }),
  );

  expect(checkInSmallHeap(root)).toMatchObject([
    { severity: 'error', message: expect.stringMatching(cause), location: { file } },
  ]);
});

test('placeholders that double are refused', () => {
  const root = springProject(
    app(`@Service() class Reader { constructor(@Value('\${p40}') text: string) {} }`, {
      'application.properties': `p0=x\n${lines(40, (n) => `p${n + 1}=\${p${n}}\${p${n}}`)}`,
    }),
  );

  expect(checkInSmallHeap(root)).toMatchObject([
    { message: expect.stringMatching(/expand without end/) },
  ]);
});
