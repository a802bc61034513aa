import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { springProject } from '../support/analyze.js';
import { app, captureLog, outputOf, runFolder, runSpring } from '../support/run.js';

const tsconfig = (compilerOptions) => ({
  'tsconfig.json': JSON.stringify({ compilerOptions: { target: 'ES2022', ...compilerOptions } }),
});
const greeter = (body: string) =>
  `@Component() class Greeter implements CommandLineRunner { async run() { ${body} } }`;
const installed = (name: string, manifest: object, files: Record<string, string>) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, ...manifest }),
  ...Object.fromEntries(
    Object.entries(files).map(([path, text]) => [`node_modules/${name}/${path}`, text]),
  ),
});

describe.each([true, false])('with experimentalDecorators %s', (experimentalDecorators) => {
  const settings = tsconfig({ experimentalDecorators, paths: { '@lib/*': ['./lib/*'] } });

  test('follows paths, and finds classes that are not exported', async () => {
    const files = app(
      `import { name } from '@lib/name';
      @Component() class Clock { now = 12; }
      namespace Outer { @Component() class Hidden { constructor(clock: Clock) { console.log(name + clock.now); } } }`,
      { ...settings, 'lib/name.ts': `export const name: string = 'noon ';` },
    );

    expect(await outputOf(files)).toEqual(['noon 12']);
  });

  test('takes a decorator without parentheses', async () => {
    const files = app(`@Component class Bare { constructor() { console.log('made'); } }`, settings);

    expect(await outputOf(files)).toEqual(['made']);
  });

  test("instantiates the class that the user's own decorator returns", async () => {
    const files = app(
      `const loud = (base) => class extends base { word() { return super.word().toUpperCase(); } };
      @Component() @loud class Voice { word() { return 'hello'; } @PostConstruct() say() { console.log(this.word()); } }`,
      settings,
    );

    expect(await outputOf(files)).toEqual(['HELLO']);
  });

  test('takes decorator arguments that only running can tell', async () => {
    const files = app(
      `import { hostname } from 'node:os';
      const known = hostname() !== undefined;
      class Yes { constructor() { console.log('yes'); } }
      class No { constructor() { console.log('no'); } }
      class Reader implements ImportSelector {
        selectImports(metadata) {
          const { greet } = metadata.getAnnotationAttributes('EnableIt');
          console.log(greet() + metadata.isAnnotated(EnableIt));
          return [];
        }
      }
      const EnableIt = ({ greet = () => 'default ' } = {}) => compose(Import(Reader, known ? Yes : No));
      @Configuration() @EnableIt() class Config {
        @Bean(known ? 'real' : 'other') made(): Object { return {}; }
        @Value(known ? 'text' : 'other') field: string;
        @PostConstruct() show() { console.log(this.field); }
      }`,
      settings,
    );
    const lines = captureLog();

    const context = await runSpring(files);

    expect(lines).toEqual(['default true', 'text', 'yes']);
    expect(context.containsBean('real')).toBe(true);
  });

  test('reads classes that a function makes', async () => {
    const files = app(
      `function configFor(name: string) {
        class Named {
          @Bean(name) bean(): Object { return new (class implements InitializingBean { afterPropertiesSet() { console.log(name); } })(); }
        }
        return Named;
      }
      @Configuration() @Import(configFor('first')) class Config {}`,
      settings,
    );

    expect(await outputOf(files)).toEqual(['first']);
  });
});

test('injects and calls #private members', async () => {
  const files = app(
    `@Component() class Clock { now = 12; }
    @Component() class Tower {
      @Autowired() #clock!: Clock;
      @PostConstruct() #chime() { console.log(this.#clock.now); }
    }`,
    tsconfig({}),
  );

  expect(await outputOf(files)).toEqual(['12']);
});

test('runs a file only once one of its classes is needed', async () => {
  const files = app('', {
    'src/script.ts': `console.log('script'); export class Helper {}`,
    'src/prod.ts': `console.log('prod'); @Component() @Profile('prod') export class Prod {}`,
    'src/redis.ts': `import { Client } from 'not-installed';
      @Configuration() @ConditionalOnClass('not-installed') @ConditionalOnMissingBean(() => Client)
      export class Redis { client = new Client(); }`,
  });

  expect(await outputOf(files)).toEqual([]);
});

test('waits for a top-level await, and gives import.meta and import()', async () => {
  const files = app('', {
    'package.json': '{ "type": "module" }',
    'src/late.ts': `import { word } from '../lib/word.js';
      ${greeter(`console.log(word + (await import('../lib/mark.js')).default + import.meta.url.split('/').at(-1));`)}`,
    'lib/word.ts': `export const word = await new Promise((resolve) => setTimeout(resolve, 5, 'late'));`,
    'lib/mark.ts': `export default '! ';`,
  });

  expect(await outputOf(files)).toEqual(['late! late.ts']);
});

test('lets a file declare require and __dirname itself, and files import each other', async () => {
  const files = app(
    `import { createRequire } from 'node:module';
    import { even } from '../lib/even';
    const require = createRequire(import.meta.url);
    const __dirname = 'own';
    ${greeter(`console.log([even(4), require('../lib/data.json').n, __dirname].join());`)}`,
    {
      'lib/even.ts': `import { odd } from './odd'; export function even(n) { return n === 0 || odd(n - 1); }`,
      'lib/odd.ts': `import { even } from './even'; export function odd(n) { return n !== 0 && even(n - 1); }`,
      'lib/data.json': '{ "n": 7 }',
    },
  );

  expect(await outputOf(files)).toEqual(['true,7,own']);
});

test("leaves other packages to Node, and knows their classes' ancestry", async () => {
  const files = app(
    `import legacy from 'legacy';
    import modern, { Pool, BasePool } from 'modern';
    import { late } from 'awaiting';
    @Configuration() class Config { @Bean() pool(): BasePool { return new Pool(); } }
    @Component() class User implements CommandLineRunner {
      constructor(private context: ApplicationContext) {}
      run() { console.log([legacy.default, modern, late, this.context.getBean(Pool).size].join()); }
    }`,
    {
      'package.json': '{ "type": "module" }',
      ...installed(
        'legacy',
        {},
        { 'index.js': `exports.__esModule = true; exports.default = 'inner';` },
      ),
      ...installed(
        'awaiting',
        { type: 'module' },
        { 'index.js': `export const late = await 'late';` },
      ),
      ...installed(
        'modern',
        { type: 'module', exports: { import: './main.js' } },
        {
          'main.js': `export default 'esm'; export class BasePool {} export class Pool extends BasePool { size = 3; }`,
        },
      ),
    },
  );

  expect(await outputOf(files)).toEqual(['inner,esm,late,3']);
});

test('loads a chain of 2,000 imports', async () => {
  const chain = Array.from({ length: 2000 }, (_, index) => [
    `lib/link${index}.ts`,
    index === 1999
      ? 'export const n = 1;'
      : `import { n as next } from './link${index + 1}'; export const n = next + 1;`,
  ]);
  const files = app(
    `import { n } from '../lib/link0'; ${greeter('console.log(n);')}`,
    Object.fromEntries(chain),
  );

  expect(await outputOf(files)).toEqual(['2000']);
});

test('writes nothing into the project, and gives each run modules of its own', async () => {
  const root = springProject(app(`let runs = 0; ${greeter('console.log(++runs);')}`));
  const before = readdirSync(root, { recursive: true });
  const lines = captureLog();

  await runFolder(root);
  await runFolder(root);

  expect(lines).toEqual(['1', '1']);
  expect(readdirSync(root, { recursive: true })).toEqual(before);
});

test('says that run() cannot be called by a file that it loads', async () => {
  const files = app(`import { run } from 'beanscope/container'; await run();`);

  await expect(runSpring(files)).rejects.toThrow(
    'Call it from a separate file that declares no beans',
  );
});

test('names an import that leads nowhere, and a syntax error', async () => {
  await expect(runSpring(app(`import './gone';`))).rejects.toThrow(
    "Cannot find module './gone', which src/app.ts imports",
  );
  await expect(
    runSpring(app('', { 'src/b.ts': '@Component() class B { oops( }' })),
  ).rejects.toMatchObject({
    problem: { code: 'syntax-error', location: { file: 'src/b.ts' } },
  });
});
