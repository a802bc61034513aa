// Packages are loaded lazily, so an error may rest on something that a package would have done.
import { ClassValue } from '../../evaluator/index.js';
import type { Problem, UnknownCause } from '../../model/index.js';
import type { Context } from './context.js';
import type { LoadMode } from '../loading/program-loader.js';

const NOT_CONFIRMED: UnknownCause = {
  reason: 'budget',
  message: 'the application could not be loaded again with its packages run in full',
};

/** How to load the application again to confirm its errors. Absent if there is nothing to confirm. */
export function confirmationMode(
  { loader, modules }: Pick<Context, 'loader' | 'modules'>,
  problems: Problem[],
): LoadMode | undefined {
  const hasError = problems.some(({ severity }) => severity === 'error');
  if (!hasError || loader.eagerPackages || loader.result.assumptions.length === 0) return undefined;
  const folders = modules.flatMap(
    ({ type }) => (type instanceof ClassValue && type.scope.module.packageFolder) || [],
  );
  return { eagerPackages: new Set(folders) };
}

export function asUnconfirmed(problem: Problem): Problem {
  if (problem.severity !== 'error') return problem;
  return { ...problem, severity: 'warning', unknown: NOT_CONFIRMED };
}
