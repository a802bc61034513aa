import { posix } from 'node:path';
import { isInside } from '../../host/index.js';
import { enclosingPackage, readJson, type Project } from '../../source/index.js';

const WORKSPACE_SETTINGS = ['nest-cli.json', 'nx.json'];

/**
 * The folder that the application is started from. A project with no manifest of its own is started
 * from the package around it, if that is a Nest or Nx workspace, or has a script for the project.
 */
export function workingFolderOf(project: Project): string {
  const { host, root } = project;
  const owner = enclosingPackage(project, root);
  if (!owner) return root;
  const scripts = Object.values(Object(readJson(host, `${owner.root}/package.json`)?.scripts));
  const paths = scripts
    .flatMap((script) => String(script).split(/[\s=]+/))
    .map((word) => posix.join(owner.root, word));
  const isStartedByOwner =
    paths.some((path) => isInside(root, path)) ||
    WORKSPACE_SETTINGS.some((name) => host.isFile(`${owner.root}/${name}`));
  return isStartedByOwner ? owner.root : root;
}
