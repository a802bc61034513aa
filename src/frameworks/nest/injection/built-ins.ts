// The providers that NestJS adds to every module.
import { dirname } from 'node:path';
import { ClassValue, type Value } from '../../../evaluator/index.js';
import { isInside } from '../../../host/index.js';
import { enclosingPackage } from '../../../source/index.js';
import type { Context } from '../context.js';

/** Each module has its own provider of these, and so may export them. */
const IN_EVERY_MODULE = ['ApplicationConfig', 'ModuleRef'];
const CLASSES = new Set([
  ...IN_EVERY_MODULE,
  'ExternalContextCreator',
  'HttpAdapterHost',
  'LazyModuleLoader',
  'ModulesContainer',
  'Reflector',
  'SerializedGraph',
]);
const STRINGS = new Set(['INQUIRER', 'REQUEST', 'Reflector']);

/** The folder of the copy of `@nestjs/core` that declares the token, if it is one of these classes. */
export function coreCopyOf(
  { project }: Pick<Context, 'project'>,
  token: Value,
): string | undefined {
  if (!(token instanceof ClassValue) || !CLASSES.has(token.name)) return undefined;
  const owner = enclosingPackage(project, dirname(token.scope.module.file));
  return owner?.name === '@nestjs/core' ? owner.root : undefined;
}

export function isBuiltIn(context: Context, token: Value): boolean {
  if (token === 'HttpAdapterHost') return context.behaviour.providesAdapterHostByName;
  if (typeof token === 'string') return STRINGS.has(token);
  const copy = coreCopyOf(context, token);
  const { coreFile } = context.loader;
  return copy !== undefined && (coreFile === undefined || isInside(copy, coreFile));
}

export const isInEveryModule = (context: Context, token: Value): boolean =>
  token instanceof ClassValue && IN_EVERY_MODULE.includes(token.name) && isBuiltIn(context, token);
