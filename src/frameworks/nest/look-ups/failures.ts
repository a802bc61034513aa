// Describes look-ups that throw.
import type { FunctionValue } from '../../../evaluator/index.js';
import type { Problem } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { NestModule, Provider } from '../graph.js';
import { modulesExporting } from '../injection/other-modules.js';
import { classCode, importing } from '../list-changes.js';
import { GLOBAL_ENHANCERS } from '../loading/modelled-packages.js';
import type { Fetch } from './api.js';

export type Failure = Pick<Problem, 'key' | 'message' | 'help' | 'related' | 'remedies'>;

export const callOf = ({ finder, method }: Pick<Fetch, 'finder' | 'method'>): string =>
  `${finder.name}.${method}()`;

/** `only` is the module that a strict look-up searches. */
export function notFound(context: Context, request: Fetch, only: NestModule | undefined): Failure {
  const { token } = request;
  const name = context.nameOf(token);
  const call = callOf(request);
  const provider = context.modules
    .flatMap(({ beans }) => beans)
    .find((each) => each.token === token);
  if (!provider) return providedNowhere(context, request);
  const { label } = provider.module;
  const related = [{ message: `${label} provides it here`, location: provider.location }];
  if (only) {
    return {
      key: ['strict', only.name, name],
      message: `${call} looks only in ${only.label} here, and ${name} is provided by ${label}.`,
      help: 'Pass { strict: false } to search every module.',
      related,
    };
  }
  return {
    key: ['loaded-later', name],
    message: `${call} does not find ${name}, because ${label} was loaded after its first look-up.`,
    help: `Get ${name} from the ModuleRef that load() returns.`,
    related,
  };
}

function providedNowhere(context: Context, request: Fetch): Failure {
  const name = context.nameOf(request.token);
  const [root] = context.modules;
  const [home, ...others] = modulesExporting(context, request.token);
  const failure: Failure = {
    key: ['not-provided', name],
    message: `No module provides ${typeof request.token === 'string' ? `'${name}'` : name}, so ${callOf(request)} throws.`,
    help: GLOBAL_ENHANCERS.includes(name)
      ? `NestJS gives each ${name} a token of its own. List the class as a provider too, and get that.`
      : `Add ${name} to the providers of a module, or import the module that has it.`,
  };
  if (!home || !root) return failure;
  const title = `Add ${home.name} to the imports of ${root.name}`;
  const safe = others.length === 0 && context.isOwnClass(home) && request.strict === false;
  const remedies = importing(context, root, classCode(context, home), { title, safe });
  return { ...failure, help: `${title}.`, remedies };
}

export function wrongScope(request: Fetch, { name, scope, location }: Provider): Failure {
  const states = { transient: 'is transient', request: 'is request-scoped' };
  const state =
    scope in states ? states[scope as keyof typeof states] : 'needs a request-scoped provider';
  return {
    key: ['scope', name],
    message: `${name} ${state}, so ${callOf(request)} throws.`,
    help: 'Call resolve() instead, and await it.',
    related: [{ message: 'it is provided here', location }],
  };
}

export function notSelectable(context: Context, type: FunctionValue): Failure {
  const name = context.nameOf(type);
  const instance = context.modules.find((each) => each.type === type);
  if (!instance) {
    return {
      key: ['select', name],
      message: `No module imports ${name}, so select() throws.`,
      help: `Import ${name}, or select another module.`,
    };
  }
  return {
    key: ['select-instance', name],
    message: `select() does not find ${name}: what is imported is ${instance.label}, a different instance.`,
    help: 'Pass the very value that is in "imports", or call get() without select().',
    related: [{ message: 'it is imported here', location: instance.importedBy[0]?.location }],
  };
}
