// The diagnosis of a token that no module provides.
import { ClassValue, type Value } from '../../../evaluator/index.js';
import { list, type RelatedPlace, type Remedy } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { NestModule, Provider } from '../graph.js';
import { addTo, classCode, remedy } from '../list-changes.js';
import { KEYS } from '../loading/primitives.js';
import type { Diagnosis } from './diagnosis.js';
import { nearProviders } from './near-tokens.js';

/** The nearest module, starting with this one, that the project's own code imports. */
function importedByProject(context: Context, start: NestModule): NestModule {
  const chain = new Set([start]);
  for (const module of chain) {
    const [edge] = module.importedBy;
    if (!edge || context.isOwn(edge.location)) return module;
    chain.add(edge.from);
  }
  return start;
}

export function providedNowhere(context: Context, module: NestModule, token: Value): Diagnosis {
  const name = context.nameOf(token);
  return {
    group: `provide ${name} ${JSON.stringify(context.evaluator.locate(token))}`,
    key: () => ['not-provided', name],
    code: 'missing-dependency',
    message: (needed, by) => `No module provides ${needed}, which is needed by ${by}.`,
    ...(aboutNamesakes(context, token) ?? aboutProviding(context, module, token)),
  };
}

type Advice = Pick<Diagnosis, 'help' | 'related' | 'remedies'>;

function kindOf(token: Value): string {
  if (typeof token === 'string' || typeof token === 'symbol') return `a ${typeof token}`;
  return token instanceof ClassValue ? 'a class' : 'a function';
}

function aboutNamesakes(context: Context, token: Value): Advice | undefined {
  const name = context.nameOf(token);
  const all = context.modules.flatMap(({ beans }) => beans.filter((bean) => bean.name === name));
  const namesakes = [...new Map(all.map((bean) => [bean.token, bean])).values()];
  const [first] = namesakes;
  if (!first) return undefined;
  const [wanted, provided] = [kindOf(token), kindOf(first.token)];
  return {
    help: () =>
      wanted === provided
        ? `Import the same ${name} in both places.`
        : `This token is ${wanted}, and the one that ${first.module.label} provides is ${provided}. Use the same in both places.`,
    related: namesakes.map(({ module, token: other, location }) => ({
      message: `the ${name} in ${module.label} is a different token with the same name`,
      location: context.evaluator.locate(other) ?? location,
    })),
  };
}

function aboutProviding(context: Context, module: NestModule, token: Value): Advice {
  const name = context.nameOf(token);
  const isOwn = context.isOwnClass(token);
  const near = isOwn ? [] : nearProviders(context, token);
  const action = isOwn ? `add ${name} to the providers of` : 'provide it in';
  const usual = context.isOwn(module.location)
    ? `${action} ${module.name}, or import a module that exports it.`
    : `check the arguments of ${importedByProject(context, module).label}. It sees only global modules and those in its "imports" option.`;
  if (near.length === 0) {
    const remedies = isOwn ? registering(context, module, token) : [];
    return { help: () => usual.charAt(0).toUpperCase() + usual.slice(1), remedies };
  }
  const names = list([...new Set(near.map((each) => each.name))], 'or');
  return {
    help: () => `If ${names} is meant, give the same name in both places. Otherwise, ${usual}`,
    related: near.map((each) => sourceOf(context, each)),
  };
}

function sourceOf(context: Context, { name, module }: Provider): RelatedPlace {
  const { label, importedBy } = importedByProject(context, module);
  return { message: `${name} is provided by ${label}`, location: importedBy[0]?.location };
}

function registering(context: Context, module: NestModule, type: ClassValue): Remedy[] {
  // Without a decorator it may be an abstract class, which needs a `useClass`.
  const isComponent =
    context.metadata(KEYS.injectable, type) === true || type.decorators.length > 0;
  const consumers = context.modules.filter(({ beans, injectables }) =>
    [...beans, ...injectables.values()].some(({ injections }) =>
      injections.some(({ point }) => point.token === type),
    ),
  );
  const title = `Add ${type.name} to the providers of ${module.name}`;
  const change = addTo(context, module, 'providers', classCode(context, type));
  return isComponent ? remedy(title, consumers.length === 1, change) : [];
}
