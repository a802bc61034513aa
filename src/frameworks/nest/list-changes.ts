// Describes edits to a module's lists. A function returns `undefined` for what it cannot express.
import { ClassValue, type Value } from '../../evaluator/index.js';
import type { Change, Code, Remedy } from '../../model/index.js';
import { enclosingPackage } from '../../source/index.js';
import type { Context } from './context.js';
import type { Gap, NestModule, Provider } from './graph.js';
import { forwarded } from './remedies.js';

/** A remedy, unless one of its changes is impossible. */
export function remedy(title: string, safe: boolean, ...changes: (Change | undefined)[]): Remedy[] {
  const possible = changes.filter((change) => change !== undefined);
  return possible.length === changes.length ? [{ title, safe, changes: possible }] : [];
}

export function classCode({ evaluator, project }: Context, type: Value): Code | undefined {
  if (!(type instanceof ClassValue)) return undefined;
  const { isLibrary, file } = type.scope.module;
  const from = isLibrary ? enclosingPackage(project, file)?.name : undefined;
  if (from) return [{ name: type.name, from }];
  const writtenAt = evaluator.locate(type);
  return writtenAt && [{ writtenAt }];
}

/** A provider's token, as its entry spells it. */
export function tokenCode(context: Context, { token, location }: Provider): Code | undefined {
  if (token instanceof ClassValue || !location) return classCode(context, token);
  return [{ writtenAt: location, property: 'provide' }];
}

export function addTo(
  { loader }: Context,
  module: Pick<NestModule, 'type'>,
  list: Gap['list'],
  code: Code | undefined,
): Change | undefined {
  const at = loader.primitives.moduleSites.get(module.type);
  return at && code && { kind: 'add-entry', at, list, code };
}

/**
 * Importing a module, after the changes in `before`. If that would close a cycle of files, only the
 * second remedy passes verification.
 */
export function importing(
  context: Context,
  module: NestModule,
  code: Code | undefined,
  { title, safe }: Omit<Remedy, 'changes'>,
  ...before: (Change | undefined)[]
): Remedy[] {
  const plain = addTo(context, module, 'imports', code);
  const lazy = addTo(context, module, 'imports', code && forwarded(code));
  return [
    ...remedy(title, safe, ...before, plain),
    ...remedy(`${title}, with forwardRef`, false, ...before, lazy),
  ];
}
