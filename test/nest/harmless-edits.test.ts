// Pairs of applications that differ by an edit that NestJS does not care about. Each is also started.
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { NEST_TSCONFIG } from '../support/analyze.js';
import { buildAndStart, writeInstalled } from '../support/built.js';
import { lines } from '../support/project.js';
import { errors } from '../support/reports.js';

const NEST = "import { forwardRef, Inject, Injectable, Module } from '@nestjs/common';";

const MAIN = `
  import { NestFactory } from '@nestjs/core';
  import { AppModule } from './app.module';
  const options = { logger: false, abortOnError: false };
  export const started = NestFactory.createApplicationContext(AppModule, options);`;

/** A root that starts only if `SMS` was set before its file ran. */
const needingSms = (before, imports = '') => `${before} ${NEST}
  @Injectable() class Alerts { constructor(@Inject('sms') sms: unknown) {} }
  const sms = process.env.SMS ? [{ provide: 'sms', useValue: 1 }] : [];
  @Module({ imports: [${imports}], providers: [Alerts, ...sms] }) export class AppModule {}`;

const withConfigModule = (alias) => ({
  '.env': 'SMS=yes',
  'src/base.ts': `${NEST} import { ConfigModule as ${alias} } from '@nestjs/config';
    @Module({ imports: [${alias}.forRoot()] }) export class BaseModule {}`,
  'src/app.module.ts': needingSms("import { BaseModule } from './base';", 'BaseModule'),
});

const withPackage = (name, importing) => ({
  [`node_modules/${name}/package.json`]: '{}',
  [`node_modules/${name}/index.js`]: "process.env.SMS = 'yes'; exports.ready = () => true;",
  'src/app.module.ts': needingSms(importing.replace('NAME', name)),
});

const withRegistry = (call) => ({
  'node_modules/channels/package.json': '{}',
  'node_modules/channels/index.js': `const open = [];
    exports.add = (name) => open.push({ provide: name, useValue: 1 });
    exports.all = () => open;`,
  'src/app.module.ts': `${NEST} import { add, all } from 'channels'; ${call}
    @Injectable() class Alerts { constructor(@Inject('sms') sms: unknown) {} }
    @Module({ providers: [Alerts, ...all()] }) export class AppModule {}`,
});

const withEarlyClass = (property) => ({
  'src/app.module.ts': `${NEST} import { SmsModule } from './sms';
    @Injectable() export class Gateway {}
    @Module({ imports: [SmsModule] }) export class AppModule {}`,
  'src/sms.ts': `${NEST} import { Gateway } from './app.module';
    @Module({ providers: [{ provide: 'sms', ${property} }] }) export class SmsModule {}`,
});

const afterLoops = (count) => ({
  'src/app.module.ts': needingSms(
    lines(count, (n) => `const table${n} = []; while (table${n}.length < 3e5) table${n}.push({});`),
  ),
});

test.each([
  ['ConfigModule', true, withConfigModule('ConfigModule')],
  ['ConfigModule under an alias', true, withConfigModule('Options')],
  ['a package with env in its name', true, withPackage('load-env', "import 'NAME';")],
  ['a package with another name', true, withPackage('prelude', "import 'NAME';")],
  [
    'a package that is imported for a function',
    true,
    withPackage('prelude', "import { ready } from 'NAME'; export const later = () => ready();"),
  ],
  ['a package that is given a literal', true, withRegistry("add('sms');")],
  ['a package that is given a constant', true, withRegistry("const sms = 'sms'; add(sms);")],
  ['an undefined useClass', false, withEarlyClass('useClass: Gateway')],
  [
    'an undefined useClass below comments',
    false,
    withEarlyClass(`\n${lines(20, () => '// remark')}\nuseClass: Gateway`),
  ],
  ['a forwardRef as useClass', false, withEarlyClass('useClass: forwardRef(() => Gateway)')],
  ['a missing token', false, afterLoops(0)],
  ['a missing token after costly loops', false, afterLoops(3)],
])('with %s, the application starts: %s', async (_, starts, sources) => {
  const settings = { 'tsconfig.json': JSON.stringify(NEST_TSCONFIG), 'package.json': '{}' };
  const files = { ...settings, 'src/main.ts': MAIN, ...sources };
  const root = writeInstalled(files);

  const report = await analyze(root, { env: {} });
  const { failure } = await buildAndStart(root, files);

  expect(failure === undefined, failure).toBe(starts);
  expect(errors(report).length === 0).toBe(starts);
});
