// Finds the project's providers, controllers, handlers and modules that nothing registers or uses.
import { ClassValue, Closure, type Value } from '../../../evaluator/index.js';
import type { Problem } from '../../../model/index.js';
import { unusedDecoratedClasses } from '../../../source/index.js';
import type { Context } from '../context.js';
import { KEYS } from '../loading/primitives.js';

export function unregistered(context: Context): Problem[] {
  const { project, evaluator, modules } = context;
  const registered = new Set<Value>(
    context.instantiated.flatMap(({ token, classes }) => [
      token,
      ...classes.map(({ value }) => value),
    ]),
  );
  // Code that cannot be seen may find these classes by loading their files.
  const unknown =
    evaluator.unknownLoad ??
    modules.flatMap(({ gaps }) => gaps).find(({ list }) => list !== 'exports')?.cause;
  const unused = unusedDecoratedClasses(project, (file) => evaluator.hasLoaded(file));
  return project.withoutReporting(() =>
    unused.flatMap(({ file, location }): Problem[] => {
      // A test runner loads the files in such a folder without an import.
      if (file.includes('/__mocks__/')) return [];
      const type = evaluator.classes
        .classesIn(file)
        .filter((each) => each instanceof ClassValue)
        .find((each) => evaluator.locate(each)?.line === location.line);
      const list = type && !registered.has(type) && listFor(context, type);
      if (!list) return [];
      const verb = list === 'imports' ? 'imports' : 'lists';
      return [
        {
          code: 'unregistered-provider',
          key: [list, type.name],
          severity: 'info',
          message: `No module ${verb} ${type.name}, and nothing else uses it, so NestJS never creates it.`,
          help: `Add it to the ${list} of a module, or delete it.`,
          location,
          unknown,
        },
      ];
    }),
  );
}

/** The list of a module that the class is meant for. Absent for an entity, a DTO or the like. */
function listFor(context: Context, type: ClassValue): string | undefined {
  const { metadata } = context.evaluator;
  const has = (key: string): boolean => metadata.get(key, type, undefined, false) === true;
  if (has(KEYS.module)) return 'imports';
  if (has(KEYS.controller)) return 'controllers';
  return has(KEYS.injectable) || isHandler(context, type) ? 'providers' : undefined;
}

/**
 * Libraries find their resolvers, gateways and handlers among the providers, by metadata that a
 * decorator stores on the class. A class that describes data differs in having decorated fields.
 */
function isHandler(context: Context, type: ClassValue): boolean {
  const { instancePrototype: prototype, decorators } = type;
  const isMethod = (key: string | symbol): boolean =>
    prototype.getOwn(key)?.value instanceof Closure;
  const injected = context.entriesOf(context.metadata(KEYS.properties, type), undefined);
  const fields = new Set(decorators.flatMap(({ key }) => (key && !isMethod(key) ? key : [])));
  const hasMetadata = context.evaluator.metadata.ownKeys(type).length > 0;
  return hasMetadata && fields.size <= injected.length && prototype.ownKeys().some(isMethod);
}
