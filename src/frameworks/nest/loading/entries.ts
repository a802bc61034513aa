import { basename } from 'node:path';
import { namesUsedIn, type Project } from '../../../source/index.js';

export interface EntryFile {
  file: string;
  /** True if `nest-cli.json` names it or it is a `main.ts`. False for scripts such as a seeder. */
  isMain: boolean;
}

interface CliProject {
  type?: string;
  sourceRoot?: string;
  entryFile?: string;
  projects?: Record<string, CliProject>;
}

function configuredEntries(project: Project): string[] {
  const { root, host } = project;
  const config = project.json(`${root}/nest-cli.json`) as CliProject | undefined;
  if (!config) return [];
  return [config, ...Object.values(config.projects ?? {})]
    .filter((each) => each && each.type !== 'library')
    .map(({ sourceRoot = 'src', entryFile = 'main' }) =>
      host.realpath(`${root}/${sourceRoot}/${entryFile}.ts`),
    )
    .filter((file) => host.isFile(file));
}

/** The files that may start a NestJS application, the main ones first. */
export function entryFiles(project: Project): EntryFile[] {
  const files = project.sourceFiles.filter(
    (file) => !/(^|\/)(test|tests|__tests__|e2e)\//.test(project.relative(file)),
  );
  // Under any alias, an import has to spell this name. Loading the file decides whether it starts anything.
  const starters = files.filter(
    (file) =>
      project.mentions(file, /NestFactory/) && namesUsedIn(project, file).has('NestFactory'),
  );
  // A main file may call `NestFactory` indirectly, through a helper function or a library.
  const isNest = starters.length > 0 || files.some((file) => importsNest(project, file));
  if (!isNest) return [];
  const mains = new Set([
    ...configuredEntries(project),
    ...files.filter((file) => basename(file) === 'main.ts'),
  ]);
  return [...new Set([...mains, ...starters])].map((file) => ({ file, isMain: mains.has(file) }));
}

export function importsNest(project: Project, file: string): boolean {
  if (!project.mentions(file, /@nestjs\//)) return false;
  return project.files.specifiersIn(file).some((specifier) => specifier.startsWith('@nestjs/'));
}

/** The files that import one of these. */
export function importersOf(project: Project, entries: EntryFile[]): EntryFile[] {
  const targets = new Set<string | undefined>(entries.map(({ file }) => file));
  const importsTarget = (file: string): boolean =>
    project.files
      .specifiersIn(file)
      .some((specifier) =>
        targets.has(project.resolver.implementation(specifier, file, 'require')),
      );
  const importers = targets.size > 0 ? project.sourceFiles.filter(importsTarget) : [];
  return importers.map((file) => ({ file, isMain: false }));
}
