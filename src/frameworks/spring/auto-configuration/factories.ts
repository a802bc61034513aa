// `META-INF/spring.factories` and the auto-configuration imports file.
import type { Location } from '../../../model/index.js';
import { LINE_BREAK, parseProperties } from '../../../source/index.js';
import type { Resource } from '../class-path.js';
import type { Context } from '../context.js';
import { splitList } from '../environment/environment.js';
import { ClassMetadata } from '../metadata/class-metadata.js';

const FACTORIES = 'META-INF/spring.factories';
const IMPORTS = 'META-INF/spring/org.springframework.boot.autoconfigure.AutoConfiguration.imports';

/** A class that is listed in one of these files. */
export interface Listing {
  /** The qualified name as the project sees it. For a library, it starts with the package name. */
  className: string;
  /** The name as written in the file, relative to the root of the file's own package. */
  written: string;
  root: string;
  location: Location;
}

type FactoryKey =
  | 'ApplicationContextInitializer'
  | 'ApplicationListener'
  | 'AutoConfigurationImportFilter'
  | 'AutoConfigurationImportListener'
  | 'EnvironmentPostProcessor';

function listing(
  context: Context,
  { path, root }: Resource,
  written: string,
  from: number,
): Listing {
  const { classPath, project } = context;
  const [source = '', name = ''] = written.split('#');
  const file = classPath.findSource(source, root);
  const qualified = classPath.qualify(typeof file === 'string' ? file : `${root}/${source}`);
  // A value may span several lines, so find the line that contains this name.
  const lines = (project.text(path) ?? '').split(LINE_BREAK);
  const found = lines.findIndex((text, index) => index >= from - 1 && text.includes(written));
  const line = found < 0 ? from : found + 1;
  const column = Math.max(0, lines[line - 1]?.indexOf(written) ?? 0) + 1;
  const endColumn = found < 0 ? column : column + written.length;
  const location = { file: project.relative(path), line, column, endLine: line, endColumn };
  return { className: `${qualified}#${name}`, written, root, location };
}

export function loadFactories(context: Context, key: string): Listing[] {
  return context.classPath.findAll(FACTORIES).flatMap((resource) => {
    const entries = parseProperties(context.project.text(resource.path) ?? '').flatMap((each) => [
      ...each,
    ]);
    return entries
      .filter(([written]) => written.trim() === key || written.trim().split('.').at(-1) === key)
      .flatMap(([, { value, line }]) =>
        splitList(value).map((name) => listing(context, resource, name, line)),
      );
  });
}

const listed = new WeakMap<Context, Listing[]>();

/** The entries of every `spring.factories`, then of every imports file, including duplicates. */
export function listedAutoConfigurations(context: Context): Listing[] {
  const known = listed.get(context);
  if (known) return known;
  const imports = context.classPath.findAll(IMPORTS).flatMap((resource) =>
    (context.project.text(resource.path) ?? '').split(LINE_BREAK).flatMap((text, index) => {
      const name = text.trim();
      return name && !name.startsWith('#') ? [listing(context, resource, name, index + 1)] : [];
    }),
  );
  const all = [...loadFactories(context, 'EnableAutoConfiguration'), ...imports];
  listed.set(context, all);
  return all;
}

/** Loads a listed class, and reports one that is missing or unknown. */
export function loadListed(
  context: Context,
  { written, root, location }: Listing,
): ClassMetadata | undefined {
  const type = context.classes.load(written, root);
  if (type instanceof ClassMetadata) return type;
  if (type) {
    context.reportGap(
      ['listed-class', written],
      `The class ${written} is unknown.`,
      type.cause,
      location,
    );
  } else {
    context.reportMissingClass(
      written,
      location.file.replace(/.*[/.](?=\w+\.\w+$)/, ''),
      location,
      root,
    );
  }
  return undefined;
}

/** Loads the classes listed under a key in `spring.factories`, without duplicates. */
export function loadFactoryClasses(context: Context, key: FactoryKey): ClassMetadata[] {
  return [
    ...new Set(loadFactories(context, key).flatMap((each) => loadListed(context, each) ?? [])),
  ];
}
