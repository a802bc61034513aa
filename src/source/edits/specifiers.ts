// Writes the path of a new import in the way that the file writes its other imports.
import { dirname, posix } from 'node:path';
import { isInside } from '../../host/index.js';
import { linksOf } from '../links.js';
import type { Project } from '../project.js';
import type ts from '../typescript.cjs';
import { required } from './text.js';

const EXTENSION = /\.[cm]?[jt]sx?$/;

interface Example {
  specifier: string;
  file: string;
}

export const resolveImport = (
  project: Project,
  specifier: string,
  from: string,
): string | undefined => project.resolver.implementation(specifier, from, 'require');

export function specifierFor(project: Project, tree: ts.SourceFile, target: string): string {
  const from = tree.fileName;
  const examples = [...linksOf(tree).imports.values()].flatMap(({ specifier }): Example[] => {
    const file = resolveImport(project, specifier, from);
    return file === undefined || project.isLibrary(file) ? [] : [{ specifier, file }];
  });
  // Many projects use relative paths within a folder and an alias for the rest.
  const isNear = (file: string): boolean => isInside(dirname(from), file);
  const rank = ({ file }: Example): number => Number(isNear(file) !== isNear(target));
  const stem = target.replace(EXTENSION, '');
  const path = posix.relative(dirname(from), stem);
  const relative = path.startsWith('../') ? path : `./${path}`;
  const candidates = examples
    .toSorted((a, b) => rank(a) - rank(b))
    .map((example) => (example.specifier.startsWith('.') ? relative : aliased(example, stem)));
  const ending = endingOf(project, from, examples, target);
  return required(
    [...candidates, relative]
      .flatMap((candidate) => (candidate === undefined ? [] : candidate + ending))
      .find((specifier) => resolveImport(project, specifier, from) === target),
  );
}

/** If `@app/users/users` leads to `/src/users/users.ts`, then `/src/mail/mail` is `@app/mail/mail`. */
function aliased({ specifier, file }: Example, stem: string): string | undefined {
  const written = specifier.replace(EXTENSION, '').split('/');
  const real = file.replace(EXTENSION, '').split('/');
  if (real.at(-1) === 'index' && written.at(-1) !== 'index') real.pop();
  while (written.length > 0 && !isInside(real.join('/'), stem)) {
    if (written.pop() !== real.pop()) return undefined;
  }
  const folder = real.join('/');
  return isInside(folder, stem) ? posix.join(...written, stem.slice(folder.length + 1)) : undefined;
}

function endingOf(project: Project, from: string, examples: Example[], target: string): string {
  const endings = examples.map(({ specifier }) => EXTENSION.exec(specifier)?.[0]);
  const own = EXTENSION.exec(target)?.[0] ?? '';
  if (endings.some((ending) => ending?.endsWith('ts'))) return own;
  const needsOne =
    examples.length > 0
      ? endings.some(Boolean)
      : project.compilerFor(from).summary.modules === 'esm';
  return needsOne ? own.replace(/tsx?$/, 'js') : '';
}
