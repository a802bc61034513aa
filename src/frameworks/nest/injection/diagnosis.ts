// Works out why a token is not found in a module, and which edit fixes that.
import { dirname } from 'node:path';
import type { ClassValue, Value } from '../../../evaluator/index.js';
import type { Location, Problem, ProblemKey, RelatedPlace } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { InjectionPoint, NestModule, Provider } from '../graph.js';
import { decoratedClasses } from '../loading/other-classes.js';
import { KEYS } from '../loading/primitives.js';
import { coreCopyOf } from './built-ins.js';
import type { LookUp } from './look-up.js';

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
  const owners = context.modules.filter((each) => each.providers.has(token));
  const visible = new Set(lookUp.visibleFrom(module).map((each) => each.module));
  const owner =
    owners.find((each) => visible.has(each)) ??
    owners.find((each) => each.type === module.type) ??
    owners.find((each) => each.exports.has(token)) ??
    owners[0];
  if (!owner) {
    return outsideTheGraph(context, module, token) ?? providedNowhere(context, module, token);
  }
  if (owner.type === module.type && !visible.has(owner)) return otherInstance(module, owner);
  return owner.exports.has(token)
    ? notImported(context, module, owner.name, owner.dynamic !== undefined)
    : notExported(context, module, owner, token, visible.has(owner));
}

/**
 * Where to edit a module's lists: its `@Module()` or, for a library or dynamic module, the place
 * where it is imported.
 */
function editableLocation(context: Context, module: NestModule): Location | undefined {
  const site = context.loader.primitives.moduleSites.get(module.type) ?? module.location;
  return context.isOwn(site) && !module.dynamic ? site : (module.importedBy[0]?.location ?? site);
}

function notImported(
  context: Context,
  module: NestModule,
  owner: string,
  isDynamic: boolean,
): Diagnosis {
  const where = context.isOwn(module.location)
    ? `the imports of ${module.name}`
    : `"imports" in the options given to ${module.name}`;
  const what = isDynamic ? `the ${owner} that provides it (a dynamic module)` : owner;
  return {
    group: `import ${owner} into ${module.id}`,
    key: () => ['not-imported', module.name, owner],
    code: 'missing-dependency',
    message: (needed, by) =>
      `${module.name} does not import ${owner}, which exports ${needed} for ${by}.`,
    help: () => `Add ${what} to ${where}.`,
    location: editableLocation(context, module),
  };
}

function notExported(
  context: Context,
  module: NestModule,
  owner: NestModule,
  token: Value,
  isVisible: boolean,
): Diagnosis {
  const listed = owner.providers.get(token)?.location;
  const andImport = isVisible ? '' : `, and ${owner.name} to the imports of ${module.name}`;
  const canEdit = context.isOwn(listed);
  return {
    group: `export ${owner.providers.get(token)?.id}${andImport}`,
    key: () => ['not-exported', owner.name, context.nameOf(token)],
    code: 'missing-dependency',
    message: (needed, by) =>
      `${owner.name} provides ${needed} but does not export it, so ${by} cannot inject it.`,
    help: (needed) =>
      canEdit
        ? `Add ${needed} to the exports of ${owner.name}${andImport}.`
        : `That provider is private to a library. Provide ${needed} in ${module.name}.`,
    location: canEdit ? listed : undefined,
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

/** Searches the project's files for a module that exports the token but is never imported. */
function outsideTheGraph(
  context: Context,
  module: NestModule,
  token: Value,
): Diagnosis | undefined {
  const { evaluator } = context;
  const lists = (type: ClassValue, list: string): boolean =>
    context
      .entriesOf(context.metadata(list, type), undefined)
      .some(({ value }) => value === token || (value && evaluator.get(value, 'provide') === token));
  const type = decoratedClasses(context).find(
    (each) =>
      context.metadata(KEYS.module, each) && lists(each, 'providers') && lists(each, 'exports'),
  );
  return type ? notImported(context, module, context.nameOf(type), false) : undefined;
}

function providedNowhere(context: Context, module: NestModule, token: Value): Diagnosis {
  const name = context.nameOf(token);
  const namesakes = context.modules.flatMap(({ beans }) =>
    beans.filter((bean) => bean.name === name),
  );
  const declared = context.evaluator.locate(token);
  const related = namesakes.map(({ module: owner, token: other, location }) => ({
    message: `the ${name} in ${owner.name} is a different token with the same name`,
    location: context.evaluator.locate(other) ?? location,
  }));
  const fix = context.isOwnClass(token)
    ? `Add ${name} to the providers of ${module.name}`
    : `Provide it in ${module.name}`;
  return {
    group: `provide ${name} ${locationKey(declared)}`,
    key: () => ['not-provided', name],
    code: 'missing-dependency',
    message: (needed, by) => `No module provides ${needed}, which is needed by ${by}.`,
    help: () =>
      namesakes.length > 0
        ? `Import the same ${name} in both places.`
        : `${fix}, or import a module that exports it.`,
    related,
  };
}
