import type { Evaluator } from '../../../evaluator/index.js';
import { cyclesThrough, type FileCycle } from '../../../model/index.js';

/** The import cycles among the project's files, ignoring imports that the compiler erases. */
export function fileCycles(evaluator: Evaluator): FileCycle[] {
  return evaluator.cyclicImports().map((component) => ({
    files: [...new Set(component.map(({ from }) => from))],
    rings: cyclesThrough(component).map((cycle) =>
      cycle.map(({ from, via, location }) => ({ from, via, location })),
    ),
  }));
}
