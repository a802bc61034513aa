// Graphs on which NestJS's behaviour is easy to get wrong, and that random ones reach only rarely.
import { expect, test } from 'vitest';
import { analyze } from '../../../src/analyze.js';
import { installed, nestProject } from '../../support/analyze.js';
import { rootModuleOf, startForReal } from '../../support/real-nest.js';
import { errors } from '../../support/reports.js';

const IMPORTS =
  "import { Controller, forwardRef, Inject, Injectable, Module, Optional, Scope } from '@nestjs/common';";
const TRANSIENT = '{ scope: Scope.TRANSIENT }';

test.each([
  [
    'a transient provider that is broken in two modules, and used in one',
    false,
    `@Injectable(${TRANSIENT}) class Log { constructor(@Inject('absent') sink: unknown) {} }
     @Controller() class Pages { constructor(log: Log) {} }
     @Module({ providers: [Log], controllers: [Pages] }) class PagesModule {}
     @Module({ imports: [PagesModule], providers: [Log] }) export class AppModule {}`,
  ],
  [
    'a provider that injects its own alias, which has a forwardRef',
    false,
    `@Injectable() class Log { constructor(@Inject('log') log: unknown) {} }
     @Module({ providers: [Log, { provide: 'log', useExisting: forwardRef(() => Log) }] })
     export class AppModule {}`,
  ],
  [
    'an optional cycle of two through an alias',
    true,
    `@Injectable() class Log { constructor(@Inject('clock') clock: unknown) {} }
     @Injectable() class Clock { constructor(@Optional() log: Log) {} }
     @Module({ providers: [Log, Clock, { provide: 'clock', useExisting: Clock }] })
     export class AppModule {}`,
  ],
  [
    'a broken transient provider of a transient controller',
    true,
    `@Injectable(${TRANSIENT}) class Log { constructor(@Inject('absent') sink: unknown) {} }
     @Controller(${TRANSIENT}) class Pages { constructor(log: Log) {} }
     @Module({ providers: [Log], controllers: [Pages] }) export class AppModule {}`,
  ],
])('with %s, the application starts: %s', async (_, starts, source) => {
  const root = installed(
    nestProject({ 'src/app.module.ts': "export * from '../app';", 'app.ts': IMPORTS + source }),
  );

  const report = await analyze(root, { env: {} });
  const application = await startForReal(rootModuleOf(IMPORTS + source));

  expect(application !== undefined).toBe(starts);
  expect(errors(report).length === 0).toBe(starts);
});
