// Random NestJS applications of several files, with barrels, import cycles and side effects. Each
// feature has a service and a global module, so that mostly the load order decides the outcome.
import fc from 'fast-check';
import { chance, index, weighted } from './choices.js';

const FEATURES = 4;

/** One file's use of a name from another feature. Most point backwards, so that many start. */
const reference = (kinds: Record<string, number>) =>
  fc.record({
    kind: weighted(kinds),
    feature: index(FEATURES),
    mayCloseCycle: chance(60),
    throughBarrel: chance(25),
  });

const SERVICE_USES = {
  parameter: 4,
  forwardRef: 3,
  untypedForwardRef: 2,
  token: 2,
  optional: 1,
  property: 1,
  typeOnly: 2,
  inMethod: 3,
  staticField: 1,
  flagged: 1,
};
const MODULE_USES = { import: 4, forwardRef: 3, useClass: 1, factory: 1, sideEffect: 1 };
const LOADERS = ['dotenv', 'dotenv/config', 'assignment', 'ConfigModule'];

const feature = fc.record({
  serviceUses: fc.array(reference(SERVICE_USES), { maxLength: 2 }),
  moduleUses: fc.array(reference(MODULE_USES), { maxLength: 2 }),
  isOneFile: chance(20),
  loader: fc.option(fc.constantFrom(...LOADERS), { freq: 2 }),
  rank: index(10),
});

export const fileLayouts = fc.record({
  compiler: weighted({ tsc: 1, swc: 1 }),
  format: weighted({ commonjs: 1, esm: 1 }),
  features: fc.array(feature, { minLength: 2, maxLength: FEATURES, size: 'max' }),
  mainLoads: weighted({ nothing: 2, before: 1, after: 1, import: 1 }),
});

/** Edits that change nothing for NestJS. */
export const styles = fc.record({
  aliasesImports: fc.boolean(),
  extractsConstants: fc.boolean(),
  extractsHelpers: fc.boolean(),
  addsComments: fc.boolean(),
});

const PLAIN = {
  aliasesImports: false,
  extractsConstants: false,
  extractsHelpers: false,
  addsComments: false,
};

/** Collects a file's imports as its text is written. */
function createFile(path: string, style) {
  const imports = new Set<string>();
  const statements: string[] = [];
  const use = (name: string, from: string) => {
    if (from === path) return name;
    const local = style.aliasesImports ? `renamed${name}` : name;
    const isImported = [...imports].some((line) => line.includes(` as ${local} }`));
    if (!isImported) imports.add(`import { ${name} as ${local} } from '${from}';`);
    return local;
  };
  const declare = (text: string) => {
    const name = `extracted${statements.length}`;
    statements.push(text.replace('NAME', name));
    return name;
  };
  /** An expression that is evaluated just before the next statement, or in it. */
  const value = (expression: string) => {
    const made = style.extractsHelpers
      ? `${declare(`function NAME() { return ${expression}; }`)}()`
      : expression;
    return style.extractsConstants ? declare(`const NAME = ${made};`) : made;
  };
  const text = () => {
    const plain = [...imports, ...statements].join('\n');
    const comment = `\n${'// process.env, forwardRef(() => S0), import "./index.js"\n'.repeat(15)}`;
    return style.addsComments ? plain.replace(/(?<=[;,{[])\s/g, comment) : plain;
  };
  const nest = (name: string) => use(name, '@nestjs/common');
  return { path, imports, statements, use, nest, value, text };
}

function serviceMember(file, kind: string, name: string, named) {
  const { nest } = file;
  const forward = () => `@${nest('Inject')}(${nest('forwardRef')}(() => ${named('S')}))`;
  const write = {
    parameter: () => ({ parameter: `${name}: ${named('S')}` }),
    forwardRef: () => ({ parameter: `${forward()} ${name}: ${named('S')}` }),
    untypedForwardRef: () => ({ parameter: `${forward()} ${name}: unknown` }),
    token: () => ({ parameter: `@${nest('Inject')}(${named('TOKEN')}) ${name}: unknown` }),
    optional: () => ({ parameter: `@${nest('Optional')}() ${name}: ${named('S')}` }),
    flagged: () => ({ parameter: `@${nest('Inject')}('flagged') ${name}: unknown` }),
    property: () => ({ member: `${forward()} ${name}: ${named('S')};` }),
    typeOnly: () => ({ member: `${name}(other: ${named('S')}) {}` }),
    inMethod: () => ({ member: `${name}() { return ${named('S')}; }` }),
    staticField: () => ({ member: `static ${name} = ${named('S')}.name;` }),
  };
  return write[kind]();
}

function moduleEntry(file, kind: string, name: string, named) {
  const write = {
    import: () => ({ imports: named('M') }),
    forwardRef: () => ({ imports: `${file.nest('forwardRef')}(() => ${named('M')})` }),
    useClass: () => ({ providers: `{ provide: '${name}', useClass: ${named('S')} }` }),
    factory: () => ({
      providers: `{ provide: '${name}', useFactory: () => 1, inject: [${named('S')}] }`,
    }),
    sideEffect: () => void file.imports.add("import './index.js';"),
  };
  return write[kind]() ?? {};
}

/** Makes the file set `FLAG`. Returns what to add to its module's imports, if anything. */
function loadVariables(file, loader: string | null) {
  if (loader === 'dotenv') file.statements.push(`${file.use('config', 'dotenv')}();`);
  if (loader === 'dotenv/config') file.imports.add("import 'dotenv/config';");
  if (loader === 'assignment') file.statements.push("process.env.FLAG = 'on';");
  if (loader !== 'ConfigModule') return [];
  return [`${file.use('ConfigModule', '@nestjs/config')}.forRoot()`];
}

function featureFiles(features, own: number, style) {
  const shape = features[own];
  const pathOf = (kind: string, at: number) =>
    kind === 'M' || features[at].isOneFile ? `./m${at}.js` : `./s${at}.js`;
  const module = createFile(pathOf('M', own), style);
  const service = shape.isOneFile ? module : createFile(pathOf('S', own), style);
  const partsOf = (file, uses, write) =>
    uses.flatMap(({ kind, feature: given, mayCloseCycle, throughBarrel }, position) => {
      const at = given % (mayCloseCycle || own === 0 ? features.length : own);
      if (at === own || (own === 0 && !mayCloseCycle)) return [];
      const named = (prefix) =>
        file.use(`${prefix}${at}`, throughBarrel ? './index.js' : pathOf(prefix, at));
      return write(file, kind, `use${position}`, named);
    });
  const all = (parts, key) => parts.flatMap((part) => part[key] ?? []);

  const members = partsOf(service, shape.serviceUses, serviceMember);
  service.statements.push(
    `export const TOKEN${own} = 'token${own}';`,
    `@${service.nest('Injectable')}() export class S${own} {`,
    ...all(members, 'member'),
    `constructor(${all(members, 'parameter').join(', ')}) {} }`,
  );

  const entries = partsOf(module, shape.moduleUses, moduleEntry);
  const shared = [
    module.use(`S${own}`, service.path),
    `{ provide: 'token${own}', useValue: 1 }`,
    `...(process.env.FLAG === 'on' ? [{ provide: 'flagged', useValue: 1 }] : [])`,
  ];
  const imports = [...all(entries, 'imports'), ...loadVariables(module, shape.loader)];
  const lists = [
    `imports: ${module.value(`[ ${imports.join(', ')}]`)}`,
    `providers: ${module.value(`[ ${[...shared, ...all(entries, 'providers')].join(', ')}]`)}`,
    `exports: ${module.value(`[ ${shared.join(', ')}]`)}`,
  ];
  const decorators = `@${module.nest('Global')}() @${module.nest('Module')}({ ${lists.join(', ')} })`;
  module.statements.push(`${decorators} export class M${own} {}`);
  return [...new Set([service, module])];
}

function mainOf(loads: string) {
  return [
    "import 'reflect-metadata';",
    "import { NestFactory } from '@nestjs/core';",
    "import { config } from 'dotenv';",
    loads === 'import' ? "import 'dotenv/config';" : '',
    loads === 'before' ? 'config();' : '',
    "import { AppModule } from './app.module.js';",
    loads === 'after' ? 'config();' : '',
    'const options = { logger: false, abortOnError: false };',
    'export const started = NestFactory.createApplicationContext(AppModule, options);',
  ].join('\n');
}

function settingsOf({ compiler, format }) {
  const isEsm = format === 'esm';
  const compilerOptions = {
    module: isEsm ? 'es2022' : 'commonjs',
    moduleResolution: 'node',
    target: 'es2021',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const swcrc = {
    module: { type: isEsm ? 'es6' : 'commonjs' },
    jsc: {
      target: 'es2021',
      keepClassNames: true,
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
    },
  };
  const scripts = { build: compiler === 'swc' ? 'swc src -d dist' : 'tsc' };
  return {
    '.env': 'FLAG=on',
    'package.json': JSON.stringify({ type: isEsm ? 'module' : 'commonjs', scripts }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...(compiler === 'swc' && { '.swcrc': JSON.stringify(swcrc) }),
  };
}

/** The files of the project, by path. */
export function filesOf(layout, style = PLAIN) {
  const { features } = layout;
  const byFeature = features.map((_, own) => featureFiles(features, own, style));
  const ranked = [...features.keys()].sort((a, b) => features[a].rank - features[b].rank);

  const barrel = createFile('./index.js', style);
  for (const { path } of ranked.flatMap((at) => byFeature[at])) {
    barrel.statements.push(`export * from '${path}';`);
  }
  const root = createFile('./app.module.js', style);
  const imports = root.value(`[ ${ranked.map((at) => root.use(`M${at}`, `./m${at}.js`))}]`);
  root.statements.push(
    `@${root.nest('Module')}({ imports: ${imports} }) export class AppModule {}`,
  );

  const sources = [...byFeature.flat(), barrel, root].map((file) => [
    file.path.replace(/^\.(.*)js$/, 'src$1ts'),
    file.text(),
  ]);
  return {
    ...settingsOf(layout),
    ...Object.fromEntries(sources),
    'src/main.ts': mainOf(layout.mainLoads),
  };
}
