import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { analyze } from '../../src/analyze.js';
import * as vocabulary from '../../src/vocabulary/index.js';
import { ROOT } from './beans.js';
import { writeProject, type Files } from './project.js';

const ROLES = [
  'BeanDefinitionRegistryPostProcessor',
  'BeanFactoryPostProcessor',
  'BeanPostProcessor',
  'CommandLineRunner',
  'ApplicationContext',
  'Environment',
  'DisposableBean',
  'InitializingBean',
  'Condition',
  'ImportBeanDefinitionRegistrar',
  'ImportSelector',
];
const SPRING_NAMES = [...new Set([...Object.keys(vocabulary), ...ROLES])];
const NEST_NAMES = [
  'Controller',
  'Global',
  'Inject',
  'Injectable',
  'Module',
  'Optional',
  'forwardRef',
];

/** Puts an import of `names` on the first line of each TypeScript file, so that lines keep their numbers. */
function importing(files: Files, names: string[], specifier: string): Files {
  const line = `import { ${names.join(', ')} } from '${specifier}';`;
  const withImport = ([path, text]) => [
    path,
    /^(src|lib|auto)\/.*\.ts$/.test(path) ? line + text : text,
  ];
  return Object.fromEntries(Object.entries(files).map(withImport));
}

export const springProject = (files: Files) =>
  writeProject(importing(files, SPRING_NAMES, 'beanscope'));

export const analyzeSpring = (files: Files, options = {}) =>
  analyze(springProject(files), { env: {}, ...options });

export const NEST_TSCONFIG = {
  compilerOptions: {
    module: 'commonjs',
    target: 'ES2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  },
};

export const NEST_MAIN = `
  import { NestFactory } from '@nestjs/core';
  import { AppModule } from './app.module';
  NestFactory.create(AppModule);`;

/** A NestJS application whose root is in `src/app.module.ts`, with nothing installed. */
export const nestProject = (files: Files) =>
  writeProject({
    'tsconfig.json': JSON.stringify(NEST_TSCONFIG),
    'package.json': '{}',
    'src/main.ts': NEST_MAIN,
    ...importing(files, NEST_NAMES, '@nestjs/common'),
  });

/** Gives a project this package's own dependencies, among which are NestJS and its libraries. */
export function installed(root: string) {
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  return root;
}

export const analyzeNest = (files: Files, options = {}) =>
  analyze(nestProject(files), { env: {}, ...options });
