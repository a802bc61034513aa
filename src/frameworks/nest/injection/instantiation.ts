// Providers that NestJS can wire, but not create.
import { ClassValue, Closure } from '../../../evaluator/index.js';
import type { Problem } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Provider } from '../graph.js';
import type { Reach } from './reach.js';

type Fault = Pick<Problem, 'key' | 'message' | 'help' | 'unknown'>;

export function checkInstantiation(context: Context, all: Provider[], reach: Reach): void {
  for (const provider of all) {
    const { scope, role, module, uncertainty } = provider;
    if (scope !== 'singleton' || reach.perRequest.has(provider)) continue;
    const fault = notAClass(context, provider) ?? classAsFactory(provider);
    if (!fault) continue;
    context.trace.report({
      ...fault,
      code: 'invalid-module',
      severity: 'error',
      location: role === 'module' ? module.importedBy[0]?.location : provider.location,
      unknown: fault.unknown ?? uncertainty ?? module.unknown,
    });
  }
}

/** Arrow functions and methods have no `prototype`, and `new` refuses them. */
function notAClass(context: Context, { classes, role, module }: Provider): Fault | undefined {
  const entry = classes.find(({ value }) => value instanceof Closure && !value.getOwn('prototype'));
  if (!entry) return undefined;
  const name = context.nameOf(entry.value);
  return {
    key: ['not-a-class', module.name, name],
    message: `${name} is a function, but NestJS creates this ${role} with "new".`,
    help: `Call ${name}() if it returns the ${role}. Otherwise leave it out.`,
    unknown: entry.uncertainty,
  };
}

function classAsFactory({ factory, name, module }: Provider): Fault | undefined {
  if (!(factory instanceof ClassValue)) return undefined;
  return {
    key: ['class-as-factory', module.name, name],
    message: `The "useFactory" of ${name} is the class ${factory.name}, which cannot be called.`,
    help: 'Write "useClass" instead.',
  };
}
