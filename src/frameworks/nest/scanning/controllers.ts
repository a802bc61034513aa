import { ClassValue, Unknown } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { NestModule } from '../graph.js';
import { KEYS } from '../loading/primitives.js';

/** The router refuses a class in `controllers` that has no path. */
export function checkControllers(context: Context, module: NestModule): void {
  for (const { token, name, location, uncertainty } of module.controllers.values()) {
    if (!context.isOwnClass(token) || mayHavePath(context, token)) continue;
    context.trace.report({
      code: 'invalid-module',
      key: ['controller', module.name, name],
      severity: 'error',
      message: `${name} is in the controllers of ${module.name}, but has no @Controller().`,
      help: 'Add @Controller() to it, or move it to "providers".',
      location,
      unknown: uncertainty ?? module.unknown ?? context.evaluator.escaped.get(token),
    });
  }
}

function mayHavePath(context: Context, type: ClassValue): boolean {
  const isUnclear = ({ decorators, parent }: ClassValue): boolean =>
    parent instanceof Unknown ||
    decorators.some(({ key, failure }) => key === undefined && failure);
  return (
    [KEYS.controller, KEYS.path].some((key) => context.metadata(key, type) !== undefined) ||
    type.lineage.some(isUnclear)
  );
}
