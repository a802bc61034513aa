import { ClassValue } from '../../evaluator/index.js';
import { hasDecoratedClass } from '../../source/index.js';
import type { LoadContext } from './context.js';

/** The project's decorated classes, in every file. It loads files that start-up does not. */
export function decoratedClasses({ project, evaluator, loader }: LoadContext): ClassValue[] {
  // Reading the result fixes it, so that faults in these files are not taken for faults of start-up.
  void loader.result;
  return project.withoutReporting(() =>
    project.sourceFiles
      .filter((file) => hasDecoratedClass(project, file))
      .flatMap((file) => evaluator.classes.classesIn(file))
      .filter((type) => type instanceof ClassValue),
  );
}
