import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, why } from '../../src/analyze.js';
import { analyzeNest, installed, nestProject } from '../support/analyze.js';
import { node } from '../support/beans.js';
import { beanNames, errorCodes, warnings } from '../support/reports.js';

const storage = (prelude = '', firstImport = '') => `
  ${prelude}
  @Injectable() class Disk {}
  @Injectable() class Bucket {}
  @Module({ providers: [Disk] }) class DiskModule {}
  @Module({ providers: [Bucket] }) class BucketModule {}
  @Module({ imports: [${firstImport} process.env.FILE_DRIVER === 's3' ? BucketModule : DiskModule] })
  export class AppModule {}`;

test('a variable that is not given is unset, and is named', async () => {
  const report = await analyzeNest({ 'src/app.module.ts': storage() });

  expect(beanNames(report)).toEqual(['Disk']);
  expect(report.environment.properties).toEqual([{ key: 'FILE_DRIVER' }]);
});

test('why names the variable that left a bean out', async () => {
  const env = { FILE_DRIVER: 'local' };
  const report = await analyzeNest({ 'src/app.module.ts': storage() }, { env });

  expect(why(report, 'Bucket').status).toBe('absent');
  expect(JSON.stringify(why(report, 'Bucket'))).toContain("FILE_DRIVER is 'local'");
});

test.each([
  ['dotenv/config', storage(`import 'dotenv/config';`)],
  ['dotenv.config()', storage(`import * as dotenv from 'dotenv'; dotenv.config();`)],
  [
    'ConfigModule',
    storage(`import { ConfigModule } from '@nestjs/config';`, 'ConfigModule.forRoot(),'),
  ],
])('a .env counts where %s loads it, below the shell', async (_, source) => {
  const root = installed(nestProject({ 'src/app.module.ts': source, '.env': 'FILE_DRIVER=s3' }));

  expect(beanNames(await analyze(root, { env: {} }))).toContain('Bucket');
  expect(beanNames(await analyze(root, { env: { FILE_DRIVER: 'local' } }))).toContain('Disk');
});

test('a .env that nothing loads does not count', async () => {
  const report = await analyzeNest({ 'src/app.module.ts': storage(), '.env': 'FILE_DRIVER=s3' });

  expect(beanNames(report)).toEqual(['Disk']);
});

test('validation that throws for want of a variable is a warning', async () => {
  const validation = `if (!process.env.DATABASE_URL) throw new Error('DATABASE_URL is required');`;
  const report = await analyzeNest({ 'src/app.module.ts': storage(validation) });

  expect(errorCodes(report)).toEqual([]);
  expect(warnings(report)).toMatchObject([{ code: 'start-up-throws' }]);
  expect(beanNames(report)).toEqual(['Disk']);
});

test('--env goes above --env-file, and that above the shell', () => {
  const root = nestProject({ 'src/app.module.ts': storage(), 'prod.env': 'FILE_DRIVER=s3' });
  const namesWith = (args, env = {}) =>
    beanNames(JSON.parse(node(['bin/beans.js', 'explain', root, '--json', ...args], env).stdout));
  const file = ['--env-file', join(root, 'prod.env')];

  expect(namesWith([], { FILE_DRIVER: 's3' })).toEqual(['Bucket']);
  expect(namesWith(file, { FILE_DRIVER: 'local' })).toEqual(['Bucket']);
  expect(namesWith([...file, '--env', 'FILE_DRIVER=local'])).toEqual(['Disk']);
});

test('an --env-file that is not there is named', () => {
  const root = nestProject({ 'src/app.module.ts': storage() });
  // Without the dashes, Node takes the option for its own and reports the file itself.
  const { status, stderr } = node([
    '--',
    'bin/beans.js',
    'check',
    root,
    '--env-file',
    'nowhere.env',
  ]);

  expect(stderr).toContain('Cannot read nowhere.env');
  expect(status).toBe(2);
});
