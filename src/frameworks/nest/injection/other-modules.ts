// Finds modules that export a token but are not in the graph.
import { ClassValue, ObjectValue, type Value } from '../../../evaluator/index.js';
import { enclosingPackage } from '../../../source/index.js';
import type { Context } from '../context.js';
import { decoratedClasses } from '../../loading/other-classes.js';
import { KEYS } from '../loading/primitives.js';

/** The project's modules, or for a library's class those of its package, that provide and export it. */
export function modulesExporting(context: Context, token: Value): ClassValue[] {
  const { evaluator, loader } = context;
  if (!loader.mayLoadOtherFiles) return [];
  const lists = (type: ClassValue, list: string): boolean =>
    context
      .entriesOf(context.metadata(list, type), undefined)
      .some(({ value }) => value === token || (value && evaluator.get(value, 'provide') === token));
  const among = (classes: ClassValue[]): ClassValue[] =>
    classes.filter(
      (each) =>
        context.metadata(KEYS.module, each) && lists(each, 'providers') && lists(each, 'exports'),
    );
  const own = among(decoratedClasses(context));
  return own.length > 0 ? own : among(packageClasses(context, token));
}

function packageClasses({ project, evaluator }: Context, token: Value): ClassValue[] {
  const module = token instanceof ClassValue ? token.scope.module : undefined;
  const owner = module?.isLibrary ? enclosingPackage(project, module.file) : undefined;
  // Reading every export is slow, and a package that does not depend on NestJS has no modules.
  if (!module || !owner || !project.mentions(`${owner.root}/package.json`, /@nestjs\//)) return [];
  const main = project.resolver.implementation(owner.name, module.file, module.style);
  const exports = main === undefined ? undefined : evaluator.exportsOf(main);
  return (exports instanceof ObjectValue ? exports.ownKeys() : [])
    .map((key) => (typeof key === 'string' ? evaluator.get(exports, key) : undefined))
    .filter((value) => value instanceof ClassValue);
}
