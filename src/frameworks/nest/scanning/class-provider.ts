import { ObjectValue, Unknown, type Value } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { Entry, NestModule, Provider, Scope } from '../graph.js';
import { KEYS, SCOPES } from '../loading/primitives.js';

const SCOPE_NAMES = new Map<Value, Scope>([
  [SCOPES.TRANSIENT, 'transient'],
  [SCOPES.REQUEST, 'request'],
]);

export const scopeName = (scope: Value): Scope =>
  scope instanceof Unknown ? 'unknown' : (SCOPE_NAMES.get(scope) ?? 'singleton');

export function scopeOfClass(context: Context, type: Value): Scope {
  const options = type instanceof ObjectValue ? context.metadata(KEYS.scope, type) : undefined;
  return scopeName(options && context.evaluator.get(options, 'scope'));
}

/** Creates the provider for a class that is its own token, as in `providers: [Clock]`. */
export function classProvider(
  context: Context,
  module: NestModule,
  role: Provider['role'],
  { value, location, uncertainty }: Entry,
): Provider {
  const name = context.nameOf(value);
  const scope = scopeOfClass(context, value);
  const classes = [{ value, location }];
  return {
    id: '',
    token: value,
    name,
    module,
    role,
    form: 'class',
    classes,
    inject: [],
    scope,
    location,
    uncertainty,
    step: 0,
    injections: [],
  };
}
