import { readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS, Store } from '../../src/session/cache/store.js';
import { writeFolder } from '../support/project.js';

function writeOldEntry(folder, index, bytes = 0) {
  const name = index.toString(16).padStart(32, '0');
  writeFileSync(join(folder, name), '');
  truncateSync(join(folder, name), bytes);
  utimesSync(join(folder, name), 1e9 + index, 1e9 + index);
  return name;
}

test('a value comes back as it was, to the same build only', () => {
  const folder = writeFolder({});
  const shared = { absent: undefined };
  Store.open(folder, 'one').set('key', [shared, shared]);
  const [first, second] = Store.open(folder, 'one').get('key');

  expect(first).toStrictEqual(shared);
  expect(second).toBe(first);
  expect(Store.open(folder, 'two').get('key')).toBeUndefined();
});

test("a file's name is no plain hash, which could be looked up in a table", () => {
  const names = [writeFolder({}), writeFolder({})].flatMap((folder) => {
    Store.open(folder, 'build').set('password=1234', true);
    return readdirSync(folder).filter((name) => name !== 'secret');
  });

  expect(new Set(names).size).toBe(2);
});

test('the oldest entries go when there are too many bytes, and no other file does', () => {
  const folder = writeFolder({ 'notes.txt': '' });
  utimesSync(join(folder, 'notes.txt'), 1, 1);
  const names = [0, 1, 2].map((index) => writeOldEntry(folder, index, LIMITS.bytes * 0.375));
  Store.open(folder, 'build').set('key', true);
  const left = readdirSync(folder);

  expect(names.filter((name) => left.includes(name))).toEqual(names.slice(1));
  expect(left).toEqual(expect.arrayContaining(['notes.txt', 'secret']));
});

test('the least recently used entries go when there are too many files', () => {
  const folder = writeFolder({});
  const store = Store.open(folder, 'build');
  store.set('used', true);
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), 1, 1);
  for (let index = 0; index < LIMITS.files; index += 1) writeOldEntry(folder, index);
  store.get('used');
  store.set('new', true);

  expect(readdirSync(folder)).toHaveLength(LIMITS.files + 1);
  expect([store.get('used'), store.get('new')]).toEqual([true, true]);
});

test('a description keeps a limited number of distinct values', () => {
  const store = Store.open(writeFolder({}), 'build');
  const values = () => [...store.all('key')].map(({ value }) => value);
  for (const value of [1, 1, 2]) store.add('key', value, 3);
  expect(values().sort()).toEqual([1, 2]);

  for (const value of [3, 4, 5]) store.add('key', value, 3);
  expect(values()).toHaveLength(3);
});
