// Fixes each recorded case that NestJS refuses and that has a fix, and then starts it for real.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/beans.js';
import { fixProject } from '../support/fix.js';
import { writeFolder } from '../support/project.js';

const SAFE = [
  'async-options-need-their-own-imports',
  'barrel-cycle-leaves-dependency-undefined',
  'command-needs-its-dependencies',
  'export-type-in-a-barrel-erases-the-token',
  'exported-middleware-resolves-where-it-is-applied',
  'graphql-async-options-need-their-own-imports',
  'guard-on-a-use-class-provider-needs-its-dependencies',
  'guard-resolves-in-the-controllers-module',
  'http-service-in-imports-is-built-as-a-module',
  'http-service-listed-again-lacks-its-instance',
  'import-type-erases-the-token',
  'imports-are-not-transitive',
  'middleware-may-be-given-as-a-list',
  'middleware-needs-its-dependencies-too',
  'provider-in-imports-is-invalid',
  'service-listed-again-in-the-root-lacks-its-model',
  'undefined-in-providers-is-reported-as-a-cycle',
  'unexported-provider-is-hidden',
  'built/class-that-is-no-bean-extends-undefined-in-a-cycle',
  'built/handler-creates-the-application-on-its-first-call',
  'built/import-in-the-wrong-letter-case-is-not-found',
];
const UNSAFE = [
  'client-registered-in-the-root-is-not-global',
  'exporting-an-imported-provider-is-unknown',
  'forward-ref-in-the-outer-file-is-not-enough',
  'global-in-a-factorys-result-has-no-effect',
  'module-file-cycle-leaves-import-undefined',
  'optional-does-not-open-a-ring',
  'provider-ring-without-forward-ref-never-starts',
  'repository-needs-for-feature',
  'token-in-module-file-is-undefined',
  'built/class-named-in-metadata-before-its-declaration-throws',
  'built/es-modules-read-parameter-types-despite-forward-ref',
  'built/swc-reads-parameter-types-despite-forward-ref',
];

const CASES = join(ROOT, 'test/conformance/cases/nest');

const SWC = {
  swcrc: false,
  module: { type: 'commonjs' },
  jsc: {
    target: 'es2021',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
  },
} as const;

function copyOf(name) {
  const top = writeFolder({});
  for (const path of [name, 'tsconfig.base.json', 'built/tsconfig.base.json']) {
    if (existsSync(join(CASES, path))) {
      cpSync(join(CASES, path), join(top, path), { recursive: true });
    }
  }
  symlinkSync(join(ROOT, 'node_modules'), join(top, 'node_modules'), 'junction');
  return join(top, name);
}

function build(root) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  if (ts.sys.readFile(join(root, 'nest-cli.json'))?.includes('swc')) {
    for (const file of fileNames) {
      writeFileSync(file.replace(/ts$/, 'js'), transformSync(readFileSync(file, 'utf8'), SWC).code);
    }
  } else {
    // The types of packages have no effect on the output here, and would take seconds to read.
    ts.createProgram(fileNames, { ...options, noLib: true, noResolve: true, types: [] }).emit();
  }
}

function start(root) {
  const preload = ['--require', join(ROOT, 'test/support/exit-once-started.cjs')];
  const main = existsSync(join(root, 'src/main.js'))
    ? ['src/main.js']
    : ['--eval', "require('./src/lambda').handler({})"];
  const options = { cwd: root, env: {}, encoding: 'utf8', timeout: 60_000 } as const;
  const { stdout, stderr } = spawnSync(process.execPath, [...preload, ...main], options);
  return stdout + stderr;
}

test.each([...SAFE, ...UNSAFE])('%s', async (name) => {
  const root = copyOf(name);
  const allowsUnsafe = UNSAFE.includes(name);
  if (allowsUnsafe) expect((await fixProject(root)).applied).toEqual([]);

  const first = await fixProject(root, { allowsUnsafe });
  const second = await fixProject(root, { allowsUnsafe });
  build(root);

  expect(first.applied).not.toEqual([]);
  expect(second.files).toEqual([]);
  expect(start(root)).toContain('STARTED');
});
