// Builds a project with the real tsc or SWC, and starts the output on real NestJS.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { transformSync } from '@swc/core';
import ts from 'typescript';
import { afterAll } from 'vitest';
import { ROOT } from './beans.js';
import { writeFolder } from './project.js';

const starter = fork(join(import.meta.dirname, 'start-built.js'), { execArgv: [] });

afterAll(() => void starter.kill());

/** Writes a project that has NestJS, and a copy of dotenv that no other project has loaded. */
export function writeInstalled(files) {
  const root = writeFolder(files);
  const [from, to] = [ROOT, root].map((folder) => join(folder, 'node_modules'));
  for (const file of ['package.json', 'config.js', 'lib']) {
    cpSync(join(from, 'dotenv', file), join(to, 'dotenv', file), { recursive: true });
  }
  for (const name of ['@nestjs', 'reflect-metadata', 'rxjs']) {
    symlinkSync(join(from, name), join(to, name), 'junction');
  }
  return root;
}

function buildWithTsc(root, files, sources, write) {
  const settings = JSON.parse(files['tsconfig.json']).compilerOptions;
  const { options } = ts.convertCompilerOptionsFromJson(settings, root);
  // The types of packages have no effect on the output here, and would take seconds to read.
  const lean = { ...options, noLib: true, noResolve: true, types: [] };
  const paths = sources.map((path) => join(root, path));
  ts.createProgram(paths, lean).emit(undefined, write);
}

/** Resolves to the application's `beans`, or to the `failure` that stopped it. */
export async function buildAndStart(root, files) {
  const sources = Object.keys(files).filter((path) => path.startsWith('src/'));
  const write = (path, text) =>
    writeFileSync(join(root, 'dist', basename(path).replace(/\.ts$/, '.js')), text);
  mkdirSync(join(root, 'dist'));
  if (files['.swcrc']) {
    const options = { ...JSON.parse(files['.swcrc']), swcrc: false };
    for (const path of sources) write(path, transformSync(files[path], options).code);
  } else {
    buildWithTsc(root, files, sources, write);
  }
  starter.send(root);
  const [outcome] = await once(starter, 'message');
  return outcome;
}
