// A provider that lacks a dependency only because it is listed in the wrong place. Its own module would
// give it what it needs, so the advice is about its entry rather than about the missing token.
import { ClassValue, type Value } from '../../../evaluator/index.js';
import type { Change, Location, Remedy } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { NestModule, Provider } from '../graph.js';
import { addTo, classCode, importing, remedy } from '../list-changes.js';
import { KEYS } from '../loading/primitives.js';
import type { Diagnosis } from './diagnosis.js';
import type { LookUp } from './look-up.js';
import { modulesExporting } from './other-modules.js';

type Advice = Partial<Pick<Diagnosis, 'message' | 'help' | 'location' | 'remedies'>>;

export function adviceOnEntry(
  context: Context,
  lookUp: LookUp,
  consumer: Provider,
  token: Value,
): Advice | undefined {
  const { module, role } = consumer;
  const [edge] = module.importedBy;
  if (role === 'module' && !module.dynamic && !context.metadata(KEYS.module, module.type)) {
    return edge && inImports(context, edge.from, module.type, edge.location);
  }
  const isListedClass = role === 'provider' && consumer.classes[0]?.value === consumer.token;
  return isListedClass && context.isOwn(consumer.location)
    ? listedAgain(context, lookUp, consumer, token)
    : undefined;
}

function inImports(
  context: Context,
  importer: NestModule,
  type: Value,
  location: Location | undefined,
): Advice {
  const name = context.nameOf(type);
  return {
    message: (needed) =>
      `${importer.name} imports ${name}, which is not a module. NestJS builds it as one, and finds no ${needed} for it.`,
    location,
    ...outOfImports(context, importer, type, location, 'providers'),
  };
}

/** What to do with a provider or controller that is listed in `imports`. */
export function outOfImports(
  context: Context,
  importer: NestModule,
  type: Value,
  at: Location | undefined,
  list: 'providers' | 'controllers',
): { help(): string; remedies: Remedy[] } {
  const name = context.nameOf(type);
  const removal: Change | undefined = at && { kind: 'remove-entry', at };
  const homes = modulesExporting(context, type).filter((each) => each !== importer.type);
  const code = classCode(context, homes[0]);
  if (!code) {
    const addition = addTo(context, importer, list, classCode(context, type));
    return {
      help: () => `Move it to "${list}", or import the module that exports it.`,
      remedies: remedy(`Move ${name} to the ${list} of ${importer.name}`, true, removal, addition),
    };
  }
  const home = context.nameOf(homes[0]);
  const isImported = context.listOf(importer, 'imports').some(({ value }) => value === homes[0]);
  const change = isImported ? removal : at && { kind: 'replace' as const, at, code };
  return {
    help: () => `Import ${home} in its place, which exports it.`,
    remedies: remedy(`Import ${home} in place of ${name}`, homes.length === 1, change),
  };
}

function listedAgain(
  context: Context,
  lookUp: LookUp,
  { token: type, name, module, location }: Provider,
  token: Value,
): Advice | undefined {
  const isOwn = context.isOwnClass(type);
  const owner = context.modules.find(({ providers }) => providers.has(token));
  if (!(type instanceof ClassValue)) return undefined;
  const inGraph = context.modules.find(
    (each) => each.type !== module.type && each.providers.has(type) && lookUp.find(each, token),
  );
  const homeType = inGraph?.type ?? (isOwn ? undefined : modulesExporting(context, type)[0]);
  if (!homeType || !location) return undefined;
  const home = context.nameOf(homeType);
  const isVisible = lookUp.visibleFrom(module).some((each) => each.module === inGraph);
  const isExported = inGraph?.exports.has(type) !== false;
  // A second instance of an own class may be intended, if a plain import would give it what it needs.
  const mayBeIntended = isOwn && !owner?.dynamic;
  if (mayBeIntended && !(isVisible && isExported)) return undefined;
  const changes = [
    { kind: 'remove-entry', at: location } as const,
    ...(isExported
      ? []
      : [addTo(context, { type: homeType }, 'exports', classCode(context, type))]),
  ];
  const title = `Use the ${name} of ${home} in ${module.name}`;
  const safe = !mayBeIntended && (isVisible || (!isOwn && !inGraph?.dynamic));
  if (mayBeIntended) return { remedies: remedy(title, safe, ...changes) };
  const steps = [!isExported && `export it from ${home}`, !isVisible && `import ${home}`];
  const rest = steps.filter(Boolean).join(' and ');
  return {
    message: (needed) =>
      `${module.name} lists ${name} as its own provider, but only ${home} can give it ${needed}.`,
    help: () =>
      `Remove ${name} from these providers${rest ? `, then ${rest}` : `. ${home} already exports it`}.`,
    location,
    remedies: isVisible
      ? remedy(title, safe, ...changes)
      : importing(context, module, classCode(context, homeType), { title, safe }, ...changes),
  };
}
