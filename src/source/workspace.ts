// Monorepo support: finds the projects below a folder, and the packages of a workspace.
import { upwards, type Host } from '../host/index.js';

const SEARCH_DEPTH = 3;
const SKIPPED_FOLDERS = /^(\.|node_modules$|dist$|build$|coverage$)/;

/** The nearest folders below `root` that hold a file of this name. */
export function foldersWith(
  host: Host,
  root: string,
  file: string,
  depth = SEARCH_DEPTH,
): string[] {
  if (depth === 0) return [];
  return host
    .namesIn(root, 'folder')
    .filter((name) => !SKIPPED_FOLDERS.test(name))
    .map((name) => `${root}/${name}`)
    .flatMap((folder) =>
      host.isFile(`${folder}/${file}`)
        ? [host.realpath(folder)]
        : foldersWith(host, folder, file, depth - 1),
    );
}

/** The object in a JSON file, or `undefined` if it is missing or malformed. Reports nothing. */
export function readJson(host: Host, path: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(host.read(path).text ?? '')) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

/** The root of the npm, Yarn or pnpm workspace around `folder`. */
export function workspaceRoot(host: Host, folder: string): string | undefined {
  return [...upwards(folder)].find(
    (each) =>
      host.isFile(`${each}/pnpm-workspace.yaml`) ||
      readJson(host, `${each}/package.json`)?.workspaces !== undefined,
  );
}

/** The folders of the packages in the workspace around `folder`, by name. */
export function workspacePackages(host: Host, folder: string): Map<string, string> {
  const root = workspaceRoot(host, folder);
  const folders = root === undefined ? [] : foldersWith(host, root, 'package.json');
  return new Map(
    folders.map((each) => [String(readJson(host, `${each}/package.json`)?.name), each]),
  );
}

/** The value at a path in parsed JSON. */
export const at = (json: unknown, ...keys: string[]): unknown =>
  keys.reduce((value, key) => (Object(value) as Record<string, unknown>)[key], json);

/** The folder of a package that code in `folder` can import. */
export function installedFolder(host: Host, folder: string, name: string): string | undefined {
  const candidates = [...upwards(folder)].map((each) => `${each}/node_modules/${name}`);
  const found = candidates.find((each) => host.isFile(`${each}/package.json`));
  return found && host.realpath(found);
}

export function installedVersion(host: Host, folder: string, name: string): unknown {
  const found = installedFolder(host, folder, name);
  return found && readJson(host, `${found}/package.json`)?.version;
}
