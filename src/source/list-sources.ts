import { isInside, type Host } from '../host/index.js';
import { isDeclarationFile, isJavaScript, isTestFile, isTypeScript } from './file-kinds.js';
import type { Project } from './project.js';

/** The source files below a folder: each folder's entries sorted by name, depth first. */
export function listSources(project: Project, start: string): string[] {
  const { host } = project;
  const { outDir, declarationDir, allowJs } = project.options;
  const buildOutput = [outDir, declarationDir]
    .flatMap((folder) => (folder ? [host.realpath(folder)] : []))
    .filter((folder) => !isInside(folder, start));
  const withJavaScript = allowJs === true || project.isLibrary(`${start}/`);
  const files: string[] = [];
  const visited = new Set([start]);

  const visit = (folder: string): void => {
    const { entries, failure } = host.list(folder);
    if (failure) project.reportUnreadable(folder, failure);
    for (const [name, kind] of entries) {
      const path = host.realpath(`${folder}/${name}`);
      if (name === 'node_modules' || name.startsWith('.') || visited.has(path)) continue;
      visited.add(path);
      if (kind === 'folder') {
        if (!buildOutput.includes(path)) visit(path);
      } else if (isJavaScript(name)) {
        const isCompiled = entries.has(name.replace(/js(x?)$/, 'ts$1'));
        if (withJavaScript && !isCompiled && !isTestFile(name)) files.push(path);
      } else if (isTypeScript(name) && !isDeclarationFile(name) && !isTestFile(name)) {
        files.push(path);
      }
    }
  };
  visit(start);
  return files;
}

/** Every file below a folder, except in hidden folders and `node_modules`. Links are not followed twice. */
export function filesBelow(host: Host, start: string): string[] {
  const folders = new Set([host.realpath(start)]);
  const files: string[] = [];
  for (const folder of folders) {
    for (const [name, kind] of host.list(folder).entries) {
      if (name === 'node_modules' || (kind === 'folder' && name.startsWith('.'))) continue;
      if (kind === 'folder') folders.add(host.realpath(`${folder}/${name}`));
      else files.push(`${folder}/${name}`);
    }
  }
  return files.sort();
}
