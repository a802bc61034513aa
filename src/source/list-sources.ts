import { readdirSync } from 'node:fs';
import {
  canonical,
  isDeclarationFile,
  isFolder,
  isInside,
  isJavaScript,
  isTestFile,
} from '../host/paths.js';
import type { Project } from './project.js';
import { asUnreadable } from '../host/text.js';

const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path);

/** The source files below a folder: each folder's entries sorted by name, depth first. */
export function listSources(project: Project, start: string): string[] {
  const { outDir, declarationDir, allowJs } = project.options;
  const buildOutput = [outDir, declarationDir]
    .flatMap((folder) => (folder ? [canonical(folder)] : []))
    .filter((folder) => !isInside(folder, start));
  const withJavaScript = allowJs === true || project.isLibrary(`${start}/`);
  const files: string[] = [];
  const visited = new Set([start]);

  const visit = (folder: string): void => {
    const names = entriesOf(project, folder);
    const siblings = new Set(names);
    for (const name of names) {
      const path = canonical(`${folder}/${name}`);
      if (name === 'node_modules' || name.startsWith('.') || visited.has(path)) continue;
      visited.add(path);
      if (isFolder(path)) {
        if (!buildOutput.includes(path)) visit(path);
      } else if (isJavaScript(name)) {
        const isCompiled = siblings.has(name.replace(/js(x?)$/, 'ts$1'));
        if (withJavaScript && !isCompiled && !isTestFile(name)) files.push(path);
      } else if (isTypeScript(name) && !isDeclarationFile(name) && !isTestFile(name)) {
        files.push(path);
      }
    }
  };
  visit(start);
  return files;
}

function entriesOf(project: Project, folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    project.reportUnreadable(folder, asUnreadable(error).message);
    return [];
  }
}
