// Converts the container's modules and providers to the report's plain data.
import { ClassValue, ObjectValue } from '../../../evaluator/index.js';
import type { Bean, ConfigurationClass, Report } from '../../../model/index.js';
import type { Context } from '../context.js';
import { injectsRequest, type NestModule, type Provider } from '../graph.js';
import { isAnonymous } from '../../loading/tokens.js';
import { distinctValues } from '../../../model/index.js';

export function describeModule(module: NestModule, { conditions }: Report): ConfigurationClass {
  const { id, name, label, call, location, step, unknown } = module;
  const chains = module.importedBy.map((edge) => ({
    from: edge.from.id,
    links: [{ label: edge.isForward ? `forwardRef → ${label}` : label, location: edge.location }],
    forwardRef: edge.isForward || undefined,
    unknown: edge.uncertainty,
  }));
  const first = module.loadedAt
    ? { label: `LazyModuleLoader → ${label}`, location: module.loadedAt }
    : { label: name, location };
  return {
    id,
    simpleName: name,
    call,
    mode: null,
    location,
    importChains: module.isRoot || module.loadedAt ? [{ links: [first] }, ...chains] : chains,
    imports: module.imports.map((edge) => edge.module.name),
    conditions: conditions.flatMap(({ target }, position) => (target === name ? [position] : [])),
    infrastructure: false,
    step,
    unknown,
  };
}

export function describeBean(context: Context, provider: Provider): Bean {
  const { id, name, module, scope, role, form, location, step, token } = provider;
  const [instantiated] = provider.classes
    .map(({ value }) => value)
    .filter((value) => value instanceof ObjectValue);
  const type = instantiated ? context.nameOf(instantiated) : name;
  const how = {
    class: type === name ? '' : ` (useClass ${type})`,
    value: ' (useValue)',
    factory: ' (useFactory)',
    alias: ' (useExisting)',
  };
  return {
    id,
    name,
    module: module.name,
    moduleCall: module.call,
    type,
    supertypes:
      instantiated instanceof ClassValue
        ? instantiated.lineage.slice(1).map((each) => each.name)
        : [],
    form,
    injectsRequest: provider.injections.some(injectsRequest) || undefined,
    lookUps: provider.lookUps && distinctValues(provider.lookUps),
    scope,
    lazy: false,
    primary: false,
    aliases: [],
    infrastructure: false,
    library:
      !context.isOwnClass(instantiated) &&
      !(context.isOwn(module.location) && context.isOwn(location)),
    anonymous: isAnonymous(context.evaluator, token),
    location: context.evaluator.locate(instantiated) ?? location,
    origin: {
      kind: role === 'controller' ? role : 'provider',
      from: module.id,
      links: [{ label: `${role}s: ${name}${how[form]}`, location }],
    },
    step,
    dependencies: provider.injections.flatMap(({ provider: found, point, uncertainty, choice }) =>
      found
        ? [
            {
              id: found.id,
              name: found.name,
              module: found.module.name,
              moduleCall: found.module.call,
              via: point.via,
              location: point.location,
              ...choice,
              forwardRef: point.isForward || undefined,
              unknown: uncertainty,
            },
          ]
        : [],
    ),
    unknown: provider.uncertainty ?? module.unknown,
  };
}
