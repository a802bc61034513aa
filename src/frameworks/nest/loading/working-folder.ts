import { enclosingPackage, readJson, type Project } from '../../../source/index.js';

const WORKSPACE_SETTINGS = ['nest-cli.json', 'nx.json'];

/**
 * The folder that the application is started from. A project with no manifest of its own is started
 * from the package around it, if that package is set up to run NestJS.
 */
export function workingFolderOf(project: Project): string {
  const { host, root } = project;
  const owner = enclosingPackage(project, root);
  if (!owner) return root;
  const hasScripts = readJson(host, `${owner.root}/package.json`)?.scripts !== undefined;
  const runsNest =
    (hasScripts && '@nestjs/core' in owner.dependencies) ||
    WORKSPACE_SETTINGS.some((name) => host.isFile(`${owner.root}/${name}`));
  return runsNest ? owner.root : root;
}
