// Turns `@ComponentScan` into folders and filters.
import { dirname } from 'node:path';
import { withTimeLimit } from '../../../evaluator/index.js';
import type { Location, Origin } from '../../../model/index.js';
import { ancestorsOf } from '../../../source/index.js';
import { listedAutoConfigurations } from '../auto-configuration/factories.js';
import type { Context } from '../context.js';
import type { Annotation } from '../metadata/annotations.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { elementsOf, Fields, UnknownValue, type Plain } from '../user-code/runtime.js';
import type { ConfigurationClass } from './configuration-class.js';

export interface ScanFilter {
  /** Describes a matching class, as a phrase after "it": `is annotated with @Controller`. */
  label: string;
  /** How to include a class that this filter excludes, if not by changing the filter. */
  fix?: string;
  matches(type: ClassMetadata): boolean | UnknownValue;
}

export interface ScanRequest {
  declaredBy: string;
  /** The class that is decorated with `@ComponentScan`. The scan skips it. */
  declaringClass?: ClassMetadata;
  /** The import chain, up to and including the link for the scan itself. */
  origin: Origin;
  location: Location | undefined;
  folders: string[];
  useDefaultFilters: boolean;
  includeFilters: ScanFilter[];
  excludeFilters: ScanFilter[];
  lazyInit?: boolean;
  nameGenerator?: Plain;
}

export function scanRequestOf(
  context: Context,
  annotation: Annotation,
  source: ClassMetadata,
  configClass: ConfigurationClass,
): ScanRequest {
  const { location, path, unknown } = annotation;
  if (unknown) {
    context.reportGap(
      ['scan', path],
      `Some classes that ${path} finds are unknown.`,
      unknown,
      location,
    );
  }
  const filters = (key: string): ScanFilter[] =>
    annotation
      .list(key)
      .flatMap((each) => (each instanceof Fields ? filtersOf(context, each, location) : []));
  const generator = context.classes.resolve(annotation.attributes.nameGenerator);
  const isApplicationScan = annotation.parent?.is('SpringBootApplication') === true;
  return {
    declaredBy: source.simpleName,
    declaringClass: source,
    origin: configClass.originOf('scan', [{ label: path, location }]),
    location,
    folders: foldersOf(context, annotation, source),
    useDefaultFilters: annotation.flag('useDefaultFilters') ?? true,
    includeFilters: filters('includeFilters'),
    excludeFilters: [
      ...(isApplicationScan ? [autoConfigurationFilter(context), typeExcludeFilter(context)] : []),
      ...filters('excludeFilters'),
      ...(unknown ? [{ label: 'may be excluded', matches: () => new UnknownValue(unknown) }] : []),
    ],
    lazyInit: annotation.flag('lazyInit') || undefined,
    nameGenerator: generator instanceof ClassMetadata ? context.hooks.create(generator) : undefined,
  };
}

export function foldersOf(
  context: Context,
  annotation: Annotation,
  source: ClassMetadata,
): string[] {
  const named = [...annotation.texts('basePackages'), ...annotation.texts('value')]
    .flatMap((text) => context.environment.resolveLeniently(text).split(/[,;]/))
    .flatMap((folder) => folder.trim() || [])
    .map((folder) => context.classPath.folderFrom(dirname(source.file), folder));
  const marked = annotation.list('basePackageClasses').flatMap((reference) => {
    const marker = context.classes.resolve(reference);
    return marker instanceof ClassMetadata ? [dirname(marker.file)] : [];
  });
  const folders = [...new Set([...named, ...marked])];
  return folders.length > 0 || annotation.unknown ? folders : [dirname(source.file)];
}

function filtersOf(context: Context, { values }: Fields, location?: Location): ScanFilter[] {
  const listed = (key: string): Plain[] =>
    elementsOf(values.get(key)).elements.map(({ value }) => value);
  const classes = [...listed('classes'), ...listed('value')];
  switch (values.get('type') ?? 'ANNOTATION') {
    case 'REGEX':
      return listed('pattern').flatMap((pattern) =>
        regexFilter(context, String(pattern), location),
      );
    case 'ASSIGNABLE_TYPE':
      return classes.map((reference) => assignableFilter(context, reference));
    case 'CUSTOM':
      return classes.map((reference) => customFilter(context, reference));
    default:
      return classes.map((type) => ({
        label: `is annotated with @${context.classes.nameOf(type)}`,
        matches: ({ annotations }) => annotations.ofType(type) !== undefined,
      }));
  }
}

function regexFilter(context: Context, source: string, location?: Location): ScanFilter[] {
  let pattern: RegExp;
  try {
    pattern = new RegExp(`^(?:${source})$`);
  } catch {
    const message = `The scan filter's pattern '${source}' is not a regular expression.`;
    const help = 'Correct the pattern. It is matched against names such as src/zoo/dog#Dog.';
    context.report({
      code: 'invalid-definition',
      key: ['scan-pattern', source],
      severity: 'error',
      message,
      help,
      location,
    });
    return [];
  }
  let timedOut: UnknownValue | undefined;
  const matches = ({ name }: ClassMetadata): boolean | UnknownValue => {
    const outcome = timedOut ? undefined : withTimeLimit(pattern, name, () => pattern.test(name));
    if (outcome) return outcome.result;
    const message = 'this pattern takes too long to match';
    return (timedOut ??= new UnknownValue({ reason: 'budget', message, location }));
  };
  return [{ label: `matches the pattern ${source}`, matches }];
}

function assignableFilter({ classes }: Context, reference: Plain): ScanFilter {
  const wanted = classes.resolve(reference);
  const name = classes.nameOf(reference);
  return {
    label: `is assignable to ${name}`,
    matches: ({ type }) => {
      if (wanted instanceof UnknownValue) return wanted;
      const ancestors = ancestorsOf(type);
      return wanted
        ? ancestors.has(wanted.symbol)
        : [...ancestors.keys()].some((each) => each.name === name);
    },
  };
}

function callFilter(
  { hooks, api }: Context,
  filter: Plain,
  type: ClassMetadata,
): boolean | UnknownValue {
  const answer = hooks.call(filter, 'match', [api.metadata(type)]);
  return answer instanceof UnknownValue ? answer : Boolean(answer);
}

function customFilter(context: Context, reference: Plain): ScanFilter {
  const type = context.classes.resolve(reference);
  const filter = type instanceof ClassMetadata ? context.hooks.create(type) : type;
  return {
    label: `is matched by ${context.classes.nameOf(reference)}`,
    matches: (candidate) => callFilter(context, filter, candidate),
  };
}

/** Delegates to the `TypeExcludeFilter` beans that are registered when it is first called. */
function typeExcludeFilter(context: Context): ScanFilter {
  let delegates: Plain[] | undefined;
  const filter: ScanFilter = {
    label: '',
    matches: (type) => {
      delegates ??= context.registry
        .namesForRole('TypeExcludeFilter')
        .map((name) => context.factory.getBeanNow(name, { via: 'the component scan' }));
      let unknownAnswer: UnknownValue | undefined;
      for (const delegate of delegates) {
        const answer = callFilter(context, delegate, type);
        if (answer !== false) {
          filter.label = `is matched by ${context.hooks.label(delegate, 'match')}`;
        }
        if (answer === true) return true;
        if (answer) unknownAnswer = answer;
      }
      return unknownAnswer ?? false;
    },
  };
  return filter;
}

function autoConfigurationFilter(context: Context): ScanFilter {
  const isListed = (type: ClassMetadata): boolean =>
    listedAutoConfigurations(context).some(({ className }) => className === type.name);
  return {
    label: 'is an auto-configuration',
    fix: 'list it in META-INF/spring.factories',
    matches: (type) =>
      type.annotations.has('Configuration') &&
      (type.annotations.has('AutoConfiguration') || isListed(type)),
  };
}
