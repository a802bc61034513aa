// The parts of NestJS's packages that are modelled by hand. Everything else in them is evaluated.
import { ObjectValue, UnknownObject } from '../../../evaluator/index.js';
import type { Evaluator, Value } from '../../../evaluator/index.js';
import type { Fallback } from '../../loading/layered-exports.js';
import type { PlaceholderIds } from '../../loading/tokens.js';

// These also match the deep import paths that an editor's auto-import may choose.
export const COMMON =
  /^@nestjs\/common(\/(decorators|interfaces|utils\/forward-ref)\b.*|\/utils)?$/;
export const CORE = /^@nestjs\/core(\/(constants|nest-factory)(\.js)?)?$/;
/** Swagger's decorators only add documentation, and evaluating them would double the run time. */
export const SWAGGER = '@nestjs/swagger';
/** A Mongoose schema has no part in the graph, and building one loads all of Mongoose. */
export const SCHEMA_FACTORY = /\/@nestjs\/mongoose\/dist\/factories\/schema\.factory\.js$/;
/** An HTTP adapter sets up a web server, which has no part in the graph. */
export const HTTP_ADAPTER = /\/@nestjs\/platform-\w+\/adapters\/\w+-adapter\.js$/;
/** The files that generate NestJS's random names and keys. */
export const RANDOM_STRINGS =
  /\/@nestjs\/common\/utils\/random-string-generator\.util\.js$|\/node_modules\/uid\//;

export const GLOBAL_ENHANCERS = ['APP_GUARD', 'APP_INTERCEPTOR', 'APP_PIPE', 'APP_FILTER'];
export const CORE_CONSTANTS = Object.fromEntries(
  [...GLOBAL_ENHANCERS, 'REQUEST', 'INQUIRER'].map((token) => [token, token]),
);

/** Exports that do nothing when called, constructed, extended or used as decorators. */
export function inertExports(evaluator: Evaluator, what: string): Fallback {
  const cause = { reason: 'unsupported', message: `beanscope does not follow ${what}` } as const;
  const prototype = Object.assign(evaluator.object(), { unknownProperties: cause });
  const inert: ObjectValue = evaluator.native('', {
    invokeWithItems: (_, [target, , detail]) =>
      detail === undefined || !(target instanceof ObjectValue) ? inert : undefined,
    construct: (_, wanted) => evaluator.instance(wanted),
  });
  inert.put('prototype', prototype, false);
  inert.unknownProperties = cause;
  return () => ({ value: inert, enumerable: true });
}

export function randomStrings(evaluator: Evaluator, ids: PlaceholderIds): Record<string, Value> {
  const uid = evaluator.native('uid', { invoke: () => ids.uid() });
  return { uid, randomStringGenerator: uid };
}

export function schemaFactory(evaluator: Evaluator): Record<string, Value> {
  const cause = {
    reason: 'unsupported',
    message: 'beanscope does not follow Mongoose schemas',
  } as const;
  const createForClass = evaluator.native('createForClass', {
    invoke: () => new UnknownObject(cause),
  });
  return {
    SchemaFactory: evaluator.adopt(() => evaluator.object([['createForClass', createForClass]])),
  };
}
