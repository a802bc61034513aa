// Monorepos: the projects below a folder, and the packages that stand in for installed ones.
import { readdirSync } from 'node:fs';
import { canonical, isFile, isFolder, upwards } from '../host/paths.js';
import { tryReadText } from '../host/text.js';

const SEARCH_DEPTH = 3;
const SKIPPED_FOLDERS = /^(\.|node_modules$|dist$|build$|coverage$)/;

function subfolders(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !SKIPPED_FOLDERS.test(name));
    return names
      .sort()
      .map((name) => `${folder}/${name}`)
      .filter(isFolder);
  } catch {
    return [];
  }
}

/** The nearest folders below `root` that hold a file of this name. */
export function foldersWith(root: string, file: string, depth = SEARCH_DEPTH): string[] {
  if (depth === 0) return [];
  return subfolders(root).flatMap((folder) =>
    isFile(`${folder}/${file}`) ? [canonical(folder)] : foldersWith(folder, file, depth - 1),
  );
}

export function readJson(path: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(tryReadText(path) ?? '')) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

const isWorkspaceRoot = (folder: string): boolean =>
  isFile(`${folder}/pnpm-workspace.yaml`) ||
  readJson(`${folder}/package.json`)?.workspaces !== undefined;

/** The folders of the packages in the workspace around `folder`, by name. */
export function workspacePackages(folder: string): Map<string, string> {
  const root = [...upwards(folder)].find(isWorkspaceRoot);
  const folders = root === undefined ? [] : foldersWith(root, 'package.json');
  return new Map(folders.map((each) => [String(readJson(`${each}/package.json`)?.name), each]));
}
