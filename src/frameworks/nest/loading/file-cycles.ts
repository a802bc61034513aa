import { cyclesThrough, type FileCycle } from '../../../model/index.js';
import type { Context } from '../context.js';

/** The project's files that import each other, once the compiler has erased what are only types. */
export function fileCycles({ evaluator }: Context): FileCycle[] {
  return evaluator.cyclicImports().map((component) => ({
    files: [...new Set(component.map(({ from }) => from))],
    rings: cyclesThrough(component).map((cycle) =>
      cycle.map(({ from, via, location }) => ({ from, via, location })),
    ),
  }));
}
