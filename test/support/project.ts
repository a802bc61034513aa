import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

export type Files = Record<string, string | Buffer>;

const TSCONFIG = JSON.stringify({
  compilerOptions: { target: 'ES2022', strict: true, experimentalDecorators: true },
});

const folders: string[] = [];

afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true });
}, 600_000);

export function writeFolder(files: Files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'beanscope-')));
  folders.push(root);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}

export const writeProject = (files: Files) => writeFolder({ 'tsconfig.json': TSCONFIG, ...files });

export const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
