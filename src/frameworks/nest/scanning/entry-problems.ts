import type { Problem } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Entry, NestModule } from '../graph.js';

/** Reports a wrong entry in a module's list. In a library's module, it points at the module's import. */
export function reportEntry(
  context: Context,
  module: NestModule,
  { location, uncertainty }: Entry,
  problem: Pick<Problem, 'code' | 'key' | 'message' | 'help' | 'remedies'>,
): void {
  context.trace.report({
    ...problem,
    severity: 'error',
    location: context.isOwn(location) ? location : (module.importedBy[0]?.location ?? location),
    unknown: uncertainty ?? module.unknown,
  });
}
