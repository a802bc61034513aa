// What NestJS checks of `APP_GUARD`, `APP_INTERCEPTOR`, `APP_PIPE` and `APP_FILTER` providers.
import { ClassValue, Unknown, unknownItems } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import { injectsRequest, type Provider } from '../graph.js';
import type { Reach } from './reach.js';

const METHODS = new Map([
  ['APP_GUARD', 'canActivate'],
  ['APP_INTERCEPTOR', 'intercept'],
  ['APP_PIPE', 'transform'],
]);

export function checkGlobalEnhancers(context: Context, reach: Reach): void {
  const { behaviour, modules } = context;
  for (const provider of modules.flatMap(({ beans }) => beans)) {
    if (!provider.isGlobalEnhancer) continue;
    if (behaviour.checksGlobalEnhancerScope && reach.perRequest.has(provider)) {
      reportScope(context, provider, reach);
    }
    if (behaviour.checksGlobalEnhancerMethod) checkMethod(context, provider);
  }
}

function reportScope(context: Context, enhancer: Provider, { perRequest }: Reach): void {
  const { name, module, location, injections } = enhancer;
  const cause = injections.find(
    (each) => injectsRequest(each) || (each.provider && perRequest.has(each.provider)),
  );
  const needed = context.nameOf(cause?.point.token);
  context.trace.report({
    code: 'invalid-module',
    key: ['enhancer-scope', module.name, name],
    severity: 'error',
    message: `The ${name} in ${module.name} is a singleton, but needs ${needed}, which is created for each request.`,
    help: 'Add "scope: Scope.REQUEST" to this provider.',
    location,
    related: [{ message: `it needs ${needed} here`, location: cause?.point.location }],
    unknown: cause?.uncertainty ?? enhancer.uncertainty ?? module.unknown,
  });
}

function checkMethod(context: Context, enhancer: Provider): void {
  const { name, module, location, classes } = enhancer;
  const method = METHODS.get(name);
  for (const { value, uncertainty } of classes) {
    if (!method || !(value instanceof ClassValue) || mayHave(context, value, method)) continue;
    context.trace.report({
      code: 'invalid-module',
      key: ['enhancer-method', module.name, name, value.name],
      severity: 'error',
      message: `${value.name} is provided as ${name}, but has no ${method}() method.`,
      help: `Add ${method}(), or provide it under the token of its kind.`,
      location,
      unknown: uncertainty ?? enhancer.uncertainty ?? module.unknown,
    });
  }
}

/** A field, a constructor or a decorator may add the method too. */
function mayHave({ evaluator }: Context, type: ClassValue, method: string): boolean {
  if (evaluator.get(type.instancePrototype, method) !== undefined) return true;
  if (type.lineage.some(({ decorators }) => decorators.some(({ failure }) => failure))) return true;
  const injected = unknownItems({ reason: 'run-time', message: 'it is injected' });
  const instance = evaluator.valueOf(evaluator.construct(type, [injected]));
  return instance instanceof Unknown || evaluator.get(instance, method) !== undefined;
}
