#!/usr/bin/env node
import { existsSync } from 'node:fs';

if (existsSync(new URL('../dist/cli/main.js', import.meta.url))) {
  const { main } = await import('../dist/cli/main.js');
  process.exitCode = await main(process.argv.slice(2));
} else {
  process.stderr.write(
    'beans: beanscope is not built: dist/cli/main.js is missing.\n' +
      'In a clone, run "npm ci". In a project, install the tarball from "npm pack": ' +
      '--ignore-scripts skips the build of a git dependency.\n',
  );
  // The value of EXIT.cannotAnalyze, which cannot be imported without a build.
  process.exitCode = 2;
}
