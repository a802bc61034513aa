import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { analyzeNest, installed, nestProject } from '../support/analyze.js';
import { beanNamed, beanNames, errorCodes } from '../support/reports.js';

const analyzeInstalled = (files) => analyze(installed(nestProject(files)), { env: {} });
const needsOf = (report, name) => beanNamed(report, name).dependencies.map((each) => each.name);

test("a library's module provides the tokens that its decorator has collected", async () => {
  const report = await analyzeNest({
    'node_modules/log/package.json': '{ "peerDependencies": { "@nestjs/common": "*" } }',
    'node_modules/log/index.js': `
      const { Inject } = require('@nestjs/common');
      const tokens = new Set();
      exports.InjectLog = (name) => { tokens.add('Log:' + name); return Inject('Log:' + name); };
      exports.LogModule = class LogModule {
        static forRoot() {
          const providers = [...tokens].map((provide) => ({ provide, useValue: {} }));
          return { module: LogModule, providers, exports: providers };
        }
      };`,
    'src/users.ts': `
      import { InjectLog } from 'log';
      @Injectable() export class Users {
        @InjectLog('audit') audit;
        constructor(@InjectLog('users') log) {}
      }`,
    'src/app.module.ts': `
      import { LogModule } from 'log';
      import { Users } from './users';
      @Module({ imports: [LogModule.forRoot()], providers: [Users] }) export class AppModule {}`,
  });

  expect(report.problems).toEqual([]);
  expect(needsOf(report, 'Users')).toEqual(['Log:users', 'Log:audit']);
});

test('a decorator can put a subclass in place of its class', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      @Injectable() class Clock {}
      const Timed = (type) => { class Timing extends type { @Inject(Clock) clock; } return Timing; };
      @Timed @Injectable() class Users {}
      @Module({ providers: [Clock, Users] }) export class AppModule {}`,
  });

  expect(needsOf(report, 'Timing')).toEqual(['Clock']);
});

test('an erased type is found where its stand-in is provided', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      interface Options {}
      @Injectable() class Users { constructor(name: string, options: Options) {} }
      @Module({ providers: [Users, { provide: String, useValue: '' }, { provide: Object, useValue: {} }] })
      export class AppModule {}`,
  });

  expect(needsOf(report, 'Users')).toEqual(['String', 'Object']);
});

test('a rest parameter injects the type of its elements', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      @Injectable() class Rule {}
      @Injectable() class Rules { constructor(...rules: Rule[]) {} }
      @Module({ providers: [Rule, Rules] }) export class AppModule {}`,
  });

  expect(needsOf(report, 'Rules')).toEqual(['Rule']);
});

test("extending one of Node's classes excuses no missing dependency", async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      import { EventEmitter } from 'node:events';
      @Injectable() class Clock {}
      @Injectable() class Bus extends EventEmitter { constructor(clock: Clock) { super(); } }
      @Module({ providers: [Bus] }) export class AppModule {}`,
  });

  expect(errorCodes(report)).toEqual(['missing-dependency']);
});

test('the pipe of a custom parameter decorator needs its dependencies', async () => {
  const report = await analyzeInstalled({
    'src/app.module.ts': `
      import { createParamDecorator, Get } from '@nestjs/common';
      @Injectable() class Users {}
      @Injectable() class LoadUser { constructor(users: Users) {} transform(id) {} }
      const User = createParamDecorator(() => 1);
      @Controller() class Profile { @Get() show(@User(LoadUser) user) {} }
      @Module({ controllers: [Profile] }) export class AppModule {}`,
  });

  expect(errorCodes(report)).toEqual(['missing-dependency']);
});

const OPTIONAL_PACKAGE = {
  'src/app.module.ts': `
    @Injectable() class Tracer {}
    const providers = [];
    try { require('optional-tracer'); providers.push(Tracer); } catch {}
    @Module({ providers }) export class AppModule {}`,
};

test('a package that is tried for is absent once the dependencies are installed', async () => {
  expect(beanNames(await analyzeInstalled(OPTIONAL_PACKAGE))).toEqual([]);
});

test('before that, it may be there', async () => {
  expect(beanNamed(await analyzeNest(OPTIONAL_PACKAGE), 'Tracer').unknown).toBeDefined();
});
