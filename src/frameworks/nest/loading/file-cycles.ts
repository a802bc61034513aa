import { ringsThrough, type FileCycle } from '../../../model/index.js';
import type { Context } from '../context.js';

/** The project's files that import each other, once the compiler has erased what are only types. */
export function fileCycles({ evaluator }: Context): FileCycle[] {
  return evaluator.tangledImports().map((tangle) => ({
    files: [...new Set(tangle.map(({ from }) => from))],
    rings: ringsThrough(tangle).map((ring) =>
      ring.map(({ from, via, location }) => ({ from, via, location })),
    ),
  }));
}
