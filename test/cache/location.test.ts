import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cacheFolderFor } from '../../src/session/cache/location.js';
import { ROOT } from '../support/beans.js';
import { writeFolder } from '../support/project.js';

const top = writeFolder({
  'home/.git/HEAD': '',
  'home/repo/.git/HEAD': '',
  'home/repo/vendor/api/.git': 'gitdir: elsewhere',
  'home/repo/vendor/api/src/main.ts': '',
  'workspace/package.json': '{}',
  'workspace/api/tsconfig.json': '{}',
  'plain/api/tsconfig.json': '{}',
  'outside/file': '',
});
const at = (path) => join(top, path);
symlinkSync(at('workspace/api'), at('outside/inward'), 'junction');
symlinkSync(at('outside'), at('workspace/api/outward'), 'junction');

test.each([
  ['in the project', 'workspace/api', 'workspace/api/.cache'],
  ['in the project of an entry file', 'home/repo/vendor/api/src/main.ts', 'home/repo/vendor/api/c'],
  ['in the workspace around it', 'workspace/api', 'workspace/.cache'],
  ['in the repository around a submodule', 'home/repo/vendor/api', 'home/repo/.cache'],
  ['in a folder of projects', 'plain', 'plain/.cache'],
  ['behind a link into the project', 'workspace/api', 'outside/inward/new/.cache'],
  ['behind a link that the project holds', 'workspace/api', 'workspace/api/outward/.cache'],
  ['in a project that is named through a link', 'outside/inward', 'workspace/.cache'],
])('there is no cache %s', (_, project, folder) => {
  expect(cacheFolderFor([at(project)], { XDG_CACHE_HOME: at(folder) })).toBeUndefined();
  expect(cacheFolderFor([at(project)], { HOME: at(folder) })).toBeUndefined();
});

test('nor in the project of the working folder', () => {
  expect(cacheFolderFor([at('plain')], { XDG_CACHE_HOME: join(ROOT, '.cache') })).toBeUndefined();
});

test('a home folder that is itself a repository may hold it', () => {
  expect(cacheFolderFor([at('home/repo')], { XDG_CACHE_HOME: at('home/.cache') })).toBe(
    at('home/.cache/beanscope'),
  );
});

test('the variables must name an absolute folder', () => {
  expect(cacheFolderFor([at('plain')], {})).toBeUndefined();
  expect(cacheFolderFor([at('plain')], { XDG_CACHE_HOME: '../..', HOME: '' })).toBeUndefined();
});
