// Finds the project's components that start-up never reaches, and records why.
import { isInside } from '../../host/index.js';
import type { AbsentBean, Location } from '../../model/index.js';
import type { Context } from './context.js';
import { ClassMetadata } from './metadata/class-metadata.js';
import { scannedName } from './parser/bean-names.js';
import { linkTo } from './parser/configuration-class.js';
import { leftOutWith, type Absence } from './parser/records.js';
import { foldersOf } from './parser/scan-request.js';

const DECORATOR = /@[\w$.]+\(/;

export function recordUnreachedComponents(context: Context): void {
  const { project, classes, records, registry, result } = context;
  const scanned = new Set(
    result.scans.flatMap((scan) => scan.classes.map(({ className }) => className)),
  );
  const reached = new Set([
    ...registry
      .definitions()
      .flatMap(([, { type }]) => (type?.kind === 'nominal' ? [type.symbol] : [])),
    ...[...context.absentTypes.values()].flatMap((type) =>
      type.kind === 'nominal' ? [type.symbol] : [],
    ),
  ]);
  const all = project.sourceFiles
    .filter((file) => DECORATOR.test(project.peek(file)))
    .flatMap((file) => classes.classesIn(file))
    .filter((type) => type instanceof ClassMetadata);
  const scans = all.flatMap((scanner) =>
    scanner.annotations
      .repeatable('ComponentScan')
      .flatMap((annotation) => foldersOf(context, annotation, scanner))
      .map((folder) => ({ scanner, folder })),
  );
  for (const type of all) {
    const isReached = scanned.has(type.name) || reached.has(type.symbol) || records.find(type);
    if (isReached || type.isAbstract || !type.annotations.has('Component')) continue;
    const origin = { kind: 'scan' as const, links: [linkTo(type)] };
    const { scanner } = scans.find(({ folder }) => isInside(folder, type.file)) ?? {};
    records.leaveOut(type, scannedName(type), origin, absenceOf(context, type, scanner));
  }
}

/** `scanner` is a class whose `@ComponentScan` covers `type` but did not run. */
function absenceOf(
  context: Context,
  type: ClassMetadata,
  scanner: ClassMetadata | undefined,
): Absence {
  const { location } = type;
  const skipped = scanner && absenceRecordOf(context, scanner);
  if (scanner && skipped && scanner !== type) {
    return leftOutWith(scanner, skipped, 'the class that scans it,');
  }
  if (scanner) {
    const reason =
      scanner === type
        ? 'no class that start-up reaches imports it'
        : `only ${scanner.simpleName} scans it, and that scan does not run`;
    return { kind: 'unreached', reason, location: scanner.location };
  }
  if (type.annotations.has('AutoConfiguration') && context.result.autoConfiguration.disabled) {
    const reason = `auto-configuration is off, because ${context.result.autoConfiguration.disabled}`;
    return { kind: 'unreached', reason, location };
  }
  const mention = mentionOf(context, type);
  const folders = [...new Set(context.result.scans.map(({ folder }) => folder))].join(', ');
  const outside = folders
    ? `it is outside every scanned folder (${folders})`
    : 'nothing is scanned';
  const fix = type.annotations.has('AutoConfiguration')
    ? `list ${type.name} in META-INF/spring.factories`
    : `move it into a scanned folder, or @Import(${type.simpleName})`;
  if (!mention) {
    return { kind: 'unscanned', reason: `${outside}, and nothing imports it`, location, fix };
  }
  return {
    kind: 'unreached',
    reason: `${outside}, and start-up does not import it`,
    location: mention,
    fix,
  };
}

function absenceRecordOf(
  { result, absentTypes }: Context,
  { symbol }: ClassMetadata,
): AbsentBean | undefined {
  return result.absentBeans.find((each) => {
    const type = absentTypes.get(each);
    return type?.kind === 'nominal' && type.symbol === symbol && each.kind !== 'unreached';
  });
}

/**
 * Finds a reference that may import the class under other settings, such as one in a selector, an
 * XML file or a subclass.
 */
function mentionOf(context: Context, type: ClassMetadata): Location | undefined {
  const { project, skippedFolders, classPath } = context;
  if (
    skippedFolders.some((folder) => isInside(folder, type.file)) ||
    type.simpleName.includes('.')
  ) {
    return type.location;
  }
  const qualified = `#${type.simpleName}`;
  const resources = ['META-INF/', 'META-INF/spring/', ''].flatMap((folder) =>
    classPath.list(folder),
  );
  if (
    resources.some(
      (path) => /\.(xml|factories|imports)$/.test(path) && project.peek(path).includes(qualified),
    )
  ) {
    return type.location;
  }
  for (const file of project.sourceFiles) {
    const text = project.peek(file);
    if (text.includes(qualified)) return type.location;
    const use = text.includes(type.simpleName)
      ? project.findValueUse(file, type.simpleName)
      : undefined;
    if (use) return use;
  }
  return undefined;
}
