// Writes projects of a given size, with a share of the plain files that real ones have.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const BEANS_PER_FEATURE = 10;

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'commonjs',
    strict: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  },
};

const range = (length) => Array.from({ length }, (_, index) => index);

/** Each service needs the one before it. The first of a feature needs the last of an earlier one. */
function needOf(feature, index) {
  if (index > 0) return { name: `Service${feature}x${index - 1}`, path: `./service${index - 1}` };
  if (feature === 0) return undefined;
  const [earlier, last] = [Math.floor((feature - 1) / 2), BEANS_PER_FEATURE - 1];
  return {
    name: `Service${earlier}x${last}`,
    path: `../feature${earlier}/service${last}`,
    feature: earlier,
  };
}

function service(feature, index, decorator, framework) {
  const need = needOf(feature, index);
  return `import { ${decorator} } from '${framework}';
import type { Row${feature} } from './rows';
${need ? `import { ${need.name} } from '${need.path}';` : ''}

@${decorator}()
export class Service${feature}x${index} {
  private readonly rows = new Map<string, Row${feature}>();

  constructor(${need ? `private readonly earlier: ${need.name}` : ''}) {}

  async find(id: string): Promise<Row${feature} | undefined> {
    return this.rows.get(id);
  }

  total(rows: Row${feature}[]): number {
    return rows.filter((row) => row.amount > 0).reduce((sum, row) => sum + row.amount, 0);
  }
}
`;
}

function featureFiles(feature, decorator, framework) {
  return [
    [
      `src/feature${feature}/rows.ts`,
      `export interface Row${feature} {\n  id: string;\n  amount: number;\n}\n`,
    ],
    ...range(BEANS_PER_FEATURE).map((index) => [
      `src/feature${feature}/service${index}.ts`,
      service(feature, index, decorator, framework),
    ]),
  ];
}

function nestModule(feature) {
  const names = range(BEANS_PER_FEATURE).map((index) => `Service${feature}x${index}`);
  const earlier = needOf(feature, 0)?.feature;
  const imports = earlier === undefined ? [] : [earlier];
  return `import { Module } from '@nestjs/common';
${names.map((name, index) => `import { ${name} } from './service${index}';`).join('\n')}
${imports.map((each) => `import { Module${each} } from '../feature${each}/module';`).join('\n')}

@Module({ imports: [${imports.map((each) => `Module${each}`)}], providers: [${names}], exports: [${names.at(-1)}] })
export class Module${feature} {}
`;
}

/** A single module. Each service needs the first one, and up to four more of the earlier ones. */
function denseFiles(beans) {
  const names = range(beans).map((index) => `Service${index}`);
  const needs = (index) =>
    [...new Set([0, index - 1, index - 7, index >> 1, index >> 2])].filter(
      (other) => other >= 0 && other < index,
    );
  const parameters = (index) => needs(index).map((other) => `  s${other}: Service${other},\n`);
  const classes = names.map(
    (name, index) =>
      `@Injectable()\nclass ${name} { constructor(\n${parameters(index).join('')}) {} }`,
  );
  const text = `import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
${classes.join('\n')}
@Module({ providers: [\n${names.join(',\n')}\n] })
class AppModule {}
NestFactory.create(AppModule);
`;
  return [['src/main.ts', text]];
}

const PROJECTS = {
  dense: (features) => denseFiles(features.length * BEANS_PER_FEATURE),
  nest: (features) => [
    ...features.flatMap((feature) => [
      ...featureFiles(feature, 'Injectable', '@nestjs/common'),
      [`src/feature${feature}/module.ts`, nestModule(feature)],
    ]),
    [
      'src/app.module.ts',
      `import { Module } from '@nestjs/common';
${features.map((each) => `import { Module${each} } from './feature${each}/module';`).join('\n')}

@Module({ imports: [${features.map((each) => `Module${each}`)}] })
export class AppModule {}
`,
    ],
    [
      'src/main.ts',
      `import { NestFactory } from '@nestjs/core';\nimport { AppModule } from './app.module';\n\nNestFactory.create(AppModule);\n`,
    ],
  ],
  spring: (features) => [
    ...features.flatMap((feature) => featureFiles(feature, 'Service', 'beanscope')),
    [
      'src/main.ts',
      `import { SpringBootApplication } from 'beanscope';\n\n@SpringBootApplication()\nexport class App {}\n`,
    ],
  ],
};

/** Returns the new folder, which the caller removes. */
export function generateProject(framework, beans) {
  const root = mkdtempSync(join(tmpdir(), `beanscope-bench-${framework}-`));
  const files = PROJECTS[framework](range(Math.ceil(beans / BEANS_PER_FEATURE)));
  for (const [path, text] of [
    ['tsconfig.json', JSON.stringify(TSCONFIG)],
    ['package.json', '{}'],
    ...files,
  ]) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}
