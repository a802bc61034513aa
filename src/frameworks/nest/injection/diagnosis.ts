// Works out why a token is not found in a module, and which edit fixes that.
import { dirname } from 'node:path';
import type { Value } from '../../../evaluator/index.js';
import type { Change, Code, Location, Problem } from '../../../model/index.js';
import type { ProblemKey, RelatedPlace, Remedy } from '../../../model/index.js';
import { conditionOn, pathOf } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { InjectionPoint, NestModule, Provider } from '../graph.js';
import { addTo, classCode, importing, remedy, tokenCode } from '../list-changes.js';
import { coreCopyOf } from './built-ins.js';
import type { LookUp } from './look-up.js';
import { adviceOnEntry } from './misplaced.js';
import { providedNowhere } from './not-provided.js';
import { modulesExporting } from './other-modules.js';

export interface Diagnosis {
  /** Missing dependencies in the same group have one cause, and are reported as one problem. */
  group: string;
  /** `consumer` is the name of the first consumer in the message. */
  key(consumer: string): ProblemKey;
  code: Problem['code'];
  /** `needed` lists the missing tokens, and `by` lists their consumers. */
  message(needed: string, by: string): string;
  help(needed: string): string;
  /** Where to make the fix. Absent if that is the injection point. */
  location?: Location;
  related?: RelatedPlace[];
  remedies?: Remedy[];
}

const ERASURES = {
  'import-type': [
    'it is imported with "import type"',
    'Import it as a value: remove the "type" keyword.',
  ],
  'not-a-class': [
    'it is not a class',
    'Specify a token with @Inject(TOKEN), or use an abstract class as the type.',
  ],
  union: [
    'it is a union',
    'Specify the token with @Inject(TheClass), or use "?" in place of the union.',
  ],
  untyped: [
    'none is written',
    'Give it a class as its type, or specify a token with @Inject(TOKEN).',
  ],
};

const locationKey = (location: Location | undefined): string => JSON.stringify(location);

export function diagnose(
  context: Context,
  lookUp: LookUp,
  consumer: Provider,
  point: InjectionPoint,
): Diagnosis {
  const { token, erased, location } = point;
  const { module } = consumer;
  if (erased) {
    const [cause, help = ''] = ERASURES[erased.because];
    const message = (_: string, by: string): string =>
      `${by} has no token: its type${erased.text && ` ${erased.text}`} is erased, because ${cause}.`;
    return {
      group: locationKey(location),
      key: (by) => ['erased-type', by, erased.text],
      code: 'missing-dependency',
      message,
      help: () => help,
      remedies: remedy(
        `Import ${erased.text} as a value`,
        true,
        location && erased.because === 'import-type'
          ? { kind: 'import-as-value', at: location }
          : undefined,
      ),
    };
  }
  if (token === undefined) {
    const message = (_: string, by: string): string => `The token for ${by} is undefined.`;
    return {
      group: locationKey(location),
      key: (by) => ['undefined-token', by],
      code: 'undefined-dependency',
      message,
      help: () => 'Check the value that is used as the token.',
    };
  }
  if (token === consumer.token) {
    const message = (needed: string, by: string): string =>
      `${by} injects its own token, ${needed}.`;
    return {
      group: locationKey(location),
      key: (by) => ['own-token', by],
      code: 'missing-dependency',
      message,
      help: () => 'Use different tokens for the provider and its dependency.',
    };
  }
  const copy = coreCopyOf(context, token);
  if (copy !== undefined) return fromSecondCopy(context, copy);
  const diagnosis = ofToken(context, lookUp, module, token);
  const advice = adviceOnEntry(context, lookUp, consumer, token);
  if (advice?.help) return { ...diagnosis, ...advice };
  return { ...diagnosis, remedies: [...(diagnosis.remedies ?? []), ...(advice?.remedies ?? [])] };
}

function ofToken(context: Context, lookUp: LookUp, module: NestModule, token: Value): Diagnosis {
  const owners = context.modules.filter((each) => each.providers.has(token));
  const visible = new Set(lookUp.visibleFrom(module).map((each) => each.module));
  const owner =
    owners.find((each) => visible.has(each)) ??
    owners.find((each) => each.type === module.type) ??
    owners.find((each) => each.exports.has(token)) ??
    owners[0];
  const provider = owner?.providers.get(token);
  if (!owner || !provider) {
    const [type, ...others] = modulesExporting(context, token);
    if (!type) return providedNowhere(context, module, token);
    return notImported(context, module, { type, isOnlyOne: others.length === 0 });
  }
  if (owner.type === module.type && !visible.has(owner)) return otherInstance(module, owner);
  const isExported = owner.exports.has(token);
  const rivals = owners.filter((each) => each.exports.has(token) === isExported);
  const nearest = visible.has(owner) ? rivals.filter((each) => visible.has(each)) : rivals;
  const isOnlyOne = nearest.every(({ type }) => type === owner.type);
  return isExported
    ? notImported(context, module, { type: owner.type, instance: owner, isOnlyOne })
    : notExported(context, module, provider, visible.has(owner), isOnlyOne);
}

/**
 * Where to edit a module's lists: its `@Module()` or, for a library or dynamic module, the place
 * where it is imported.
 */
function editableLocation(context: Context, module: NestModule): Location | undefined {
  const site = context.loader.primitives.moduleSites.get(module.type) ?? module.location;
  return context.isOwn(site) && !module.dynamic ? site : (module.importedBy[0]?.location ?? site);
}

/** A module that exports the token. It is an instance in the graph, or else a class outside it. */
interface Exporter {
  type: Value;
  instance?: NestModule;
  /** Whether no other module class exports the token. */
  isOnlyOne: boolean;
}

function notImported(context: Context, module: NestModule, exporter: Exporter): Diagnosis {
  const { type, instance, isOnlyOne } = exporter;
  const owner = context.nameOf(type);
  const isOwn = context.isOwn(module.location);
  const where = isOwn
    ? `the imports of ${module.name}`
    : `"imports" in the options of ${module.label}`;
  const written = instance?.dynamic && instance.importedBy[0]?.location;
  const what = instance?.call ?? (written ? `the same dynamic ${owner}` : owner);
  const title = `Add ${what} to ${where}`;
  // A second call of `forRoot()` or the like makes a second instance, which may not be wanted.
  const code = written ? [{ writtenAt: written }] : classCode(context, type);
  // A library's module may also start without its options, and then work wrongly.
  const mayNeedOptions = !instance && !context.isOwnClass(type);
  const safe = isOnlyOne && !written && !mayNeedOptions;
  const remedies = isOwn
    ? importing(context, module, code, { title, safe })
    : remedy(title, safe, addToOptions(module, code));
  return {
    group: `import ${owner} into ${module.id}`,
    key: () => ['not-imported', module.name, owner],
    code: 'missing-dependency',
    message: (needed, by) =>
      `${module.label} does not import ${owner}, which exports ${needed} for ${by}.`,
    help: () => `${title}${mayNeedOptions ? ', with any options that it needs' : ''}.`,
    location: editableLocation(context, module),
    remedies,
    ...(written ? undefined : leftOut(context, module, owner)),
  };
}

function addToOptions({ importedBy }: NestModule, code: Code | undefined): Change | undefined {
  const at = importedBy[0]?.location;
  return at && code && { kind: 'add-entry', at, list: 'imports', code };
}

/** The advice if the module's file already names the import, under a condition. */
function leftOut(
  { project, loader }: Context,
  module: NestModule,
  owner: string,
): Partial<Diagnosis> | undefined {
  const site = loader.primitives.moduleSites.get(module.type);
  const location = site && project.findValueUse(pathOf(project, site.file), owner);
  const condition = location && conditionOn(project, location);
  if (!condition) return undefined;
  return {
    message: (needed, by) =>
      `A condition leaves ${owner} out of ${module.name}, so ${by} cannot inject ${needed}.`,
    help: (needed) =>
      `Check the condition \`${condition}\` and its variables, or mark ${needed} as @Optional().`,
    location,
    remedies: [],
  };
}

function notExported(
  context: Context,
  module: NestModule,
  provider: Provider,
  isVisible: boolean,
  isOnlyOne: boolean,
): Diagnosis {
  const { module: owner, location: listed, name, id } = provider;
  const andImport = isVisible ? '' : `, and ${owner.name} to the imports of ${module.name}`;
  const canEdit = context.isOwn(listed);
  const title = `Add ${name} to the exports of ${owner.name}${andImport}`;
  const exporting = addTo(context, owner, 'exports', tokenCode(context, provider));
  const code = owner.dynamic ? undefined : classCode(context, owner.type);
  return {
    group: `export ${id}${andImport}`,
    key: () => ['not-exported', owner.name, name],
    code: 'missing-dependency',
    message: (needed, by) =>
      `${owner.label} provides ${needed} but does not export it, so ${by} cannot inject it.`,
    help: (needed) =>
      canEdit
        ? `${title}.`
        : `That provider is private to a library. Provide ${needed} in ${module.name}.`,
    location: canEdit ? listed : undefined,
    remedies: isVisible
      ? remedy(title, isOnlyOne, exporting)
      : importing(context, module, code, { title, safe: isOnlyOne }, exporting),
  };
}

function fromSecondCopy({ project, loader }: Context, copy: string): Diagnosis {
  const own = dirname(loader.coreFile ?? '');
  return {
    group: copy,
    key: (by) => ['second-copy', '@nestjs/core', by],
    code: 'missing-dependency',
    message: (needed, by) =>
      `${by} needs ${needed} from a second copy of @nestjs/core, which NestJS does not provide.`,
    help: () =>
      'Use one version of @nestjs/core: run "npm dedupe", or set an override in package.json.',
    related: [
      { message: `the application's copy is in ${project.relative(own)}` },
      { message: `the second copy is in ${project.relative(copy)}` },
    ],
  };
}

function otherInstance(module: NestModule, owner: NestModule): Diagnosis {
  return {
    group: `instance ${module.id}`,
    key: () => ['other-instance', module.name],
    code: 'missing-dependency',
    message: (needed, by) =>
      `This import creates a separate instance of ${module.name}, which lacks ${needed} for ${by}.`,
    help: () =>
      'Import the same dynamic module here, or make that one global and remove this import.',
    location: module.importedBy[0]?.location,
    related: [
      { message: 'the instance that provides it', location: owner.importedBy[0]?.location },
    ],
  };
}
