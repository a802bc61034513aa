import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { beans, ROOT, sample } from '../support/beans.js';
import { writeFolder, writeProject } from '../support/project.js';

const angular = { 'app.ts': `import { Component } from '@angular/core';` };

test.each([
  ['no such folder', () => ['nowhere'], 'nowhere'],
  ['no tsconfig', () => [writeFolder({ 'app.ts': '' })], 'tsconfig.json'],
  ['a broken tsconfig', () => [writeFolder({ 'tsconfig.json': '{ "a": ' })], 'tsconfig.json'],
  ['no application', () => [writeProject({ 'app.ts': '' })], 'No application was found'],
  ['another framework', () => [writeProject(angular)], 'uses Angular'],
  ['an entry file that is not there', () => [sample('zoo'), '--entry', 'x.ts#App'], 'x.ts'],
  ['an entry class that is not there', () => [sample('zoo'), '--entry', 'src/app.ts#X'], 'named X'],
  ['a property with no value', () => [sample('zoo'), '--set', 'a'], 'key=value'],
  ['an unknown option', () => ['--fast'], '--fast'],
])('%s gets a cause, a next step and exit code 2', (_, args, cause) => {
  const { status, stdout, stderr } = beans('check', ...args());

  expect(stderr.trimEnd().split('\n')).toEqual([
    expect.stringContaining(cause),
    expect.stringMatching(/^\S/),
  ]);
  expect(stdout).toBe('');
  expect(status).toBe(2);
});

test('the current folder is named in words', () => {
  const args = [join(ROOT, 'bin/beans.js'), 'check'];
  const { stderr } = spawnSync(process.execPath, args, { cwd: writeFolder({}), encoding: 'utf8' });

  expect(stderr).toContain('No tsconfig.json covers this folder.');
});
