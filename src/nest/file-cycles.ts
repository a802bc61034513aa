import { ringsThrough, tangles, type FileCycle } from '../model/index.js';
import type { Context } from './context.js';

/** The project's files that import each other, once the compiler has erased what are only types. */
export function fileCycles({ evaluator }: Context): FileCycle[] {
  // Sorted, so that the rings do not depend on the order of loading.
  const edges = evaluator
    .fileImports()
    .sort((a, b) => Number(a.from > b.from) - Number(a.from < b.from));
  return tangles(edges).map((tangle) => ({
    files: [...new Set(tangle.map(({ from }) => from))],
    rings: ringsThrough(tangle).map((ring) =>
      ring.map(({ from, via, location }) => ({ from, via, location })),
    ),
  }));
}
