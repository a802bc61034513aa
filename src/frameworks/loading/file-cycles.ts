import type { BarrelImport, EarlyRead, Evaluator } from '../../evaluator/index.js';
import { cyclesThrough, type FileCycle, type Remedy } from '../../model/index.js';

/** The import cycles among the project's files, ignoring imports that the compiler erases. */
export function fileCycles(evaluator: Evaluator): FileCycle[] {
  return evaluator.cyclicImports().map((component) => ({
    files: [...new Set(component.map(({ from }) => from))],
    rings: cyclesThrough(component).map((cycle) =>
      cycle.map(({ from, via, location }) => ({ from, via, location })),
    ),
  }));
}

/** Moving one name may be enough. Otherwise the barrel's import has to go altogether. */
export function avoidingBarrel({ barrelImport }: EarlyRead): Remedy[] {
  if (!barrelImport) return [];
  const { name, specifier, location: at } = barrelImport;
  const kind = 'import-directly';
  return [
    { title: `Import ${name} from its own file`, safe: true, changes: [{ kind, at, name }] },
    { title: `Import nothing through '${specifier}'`, safe: true, changes: [{ kind, at }] },
  ];
}

export function barrelHelp({ file, name, declaredIn, specifier }: BarrelImport): string {
  return `In ${file}, import ${name} from its own file, ${declaredIn}, rather than from '${specifier}'.`;
}
