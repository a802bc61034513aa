#!/usr/bin/env node
import { existsSync } from 'node:fs';

const args = process.argv.slice(2);
const [MODULES, BUNDLE] = ['dist/cli/main.js', 'dist/bundle/main.js'];
const urlOf = (path) => new URL(`../${path}`, import.meta.url);
const missing = [MODULES, BUNDLE].find((path) => !existsSync(urlOf(path)));

if (missing === undefined) {
  // An application that runs may import beanscope itself, and must not get a second copy of it.
  const { main } = await import(urlOf(args[0] === 'run' ? MODULES : BUNDLE).href);
  process.exitCode = await main(args);
} else {
  process.stderr.write(
    `beans: beanscope is not built: ${missing} is missing.\n` +
      'In a clone, run "npm ci". In a project, install the tarball from "npm pack": ' +
      '--ignore-scripts skips the build of a git dependency.\n',
  );
  // The value of EXIT.cannotAnalyze, which cannot be imported without a build.
  process.exitCode = 2;
}
