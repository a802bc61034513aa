import { ClassValue } from '../../../evaluator/index.js';
import { hasDecoratedClass } from '../../../source/index.js';
import type { Context } from '../context.js';

/** The project's decorated classes, in every file. It loads files that start-up does not. */
export function decoratedClasses({ project, evaluator }: Context): ClassValue[] {
  return project.withoutReporting(() =>
    project.sourceFiles
      .filter((file) => hasDecoratedClass(project, file))
      .flatMap((file) => evaluator.classes.classesIn(file))
      .filter((type) => type instanceof ClassValue),
  );
}
