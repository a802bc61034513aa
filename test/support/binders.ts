import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { analyze } from '../../src/analyze.js';
import { NEST_TSCONFIG } from './analyze.js';
import { ROOT } from './beans.js';
import { writeProject, type Files } from './project.js';

/** For each release: the name that a project imports it by, and its folder in our own `node_modules`. */
const RELEASES = {
  'inversify-6': ['inversify', 'inversify-6'],
  'inversify-7': ['inversify', 'inversify-7'],
  'inversify-8': ['inversify', 'inversify'],
  tsyringe: ['tsyringe', 'tsyringe'],
};
const LIBRARIES = ['inversify-binding-decorators', '@inversifyjs/binding-decorators'];

/** Installs one release of a container, with the libraries that register classes for it. */
export function withContainer(root: string, release: string) {
  const [name, folder] = RELEASES[release];
  const link = (from: string, to: string) => {
    const path = join(root, 'node_modules', to);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', from), path, 'junction');
  };
  link(folder, name);
  for (const library of ['reflect-metadata', ...LIBRARIES]) link(library, library);
  return root;
}

const NAMES = {
  inversify:
    'Container, ContainerModule, inject, injectable, multiInject, named, optional, postConstruct',
  tsyringe: 'autoInjectable, container, delay, inject, injectable, injectAll, singleton',
};

/** Each source file gets an import of the container's usual names on its first line. */
export function binderProject(release: string, files: Files) {
  const [name] = RELEASES[release];
  const line = `import 'reflect-metadata'; import { ${NAMES[name]} } from '${name}';`;
  const entries = Object.entries(files).map(([path, text]) => [
    path,
    path.endsWith('.ts') ? line + text : text,
  ]);
  const settings = { 'tsconfig.json': JSON.stringify(NEST_TSCONFIG), 'package.json': '{}' };
  return withContainer(writeProject({ ...settings, ...Object.fromEntries(entries) }), release);
}

/** `files` may be the text of `src/main.ts` alone. */
export const analyzeBinder = (release: string, files: Files | string, options = {}) =>
  analyze(binderProject(release, typeof files === 'string' ? { 'src/main.ts': files } : files), {
    env: {},
    ...options,
  });

/** The errors and warnings, as `severity code`. */
export const findingsOf = ({ problems }) =>
  problems
    .filter(({ severity }) => severity !== 'info')
    .map(({ severity, code }) => `${severity} ${code}`);
