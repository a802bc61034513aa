import { parseProperties } from '../../../source/index.js';
import type { Context } from '../context.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { fileSource, type PropertySource } from '../environment/property-source.js';
import type { Annotation } from '../metadata/annotations.js';

/**
 * Processes `@PropertySource`. Each file has lower precedence than the application files, and
 * higher precedence than earlier `@PropertySource` files.
 */
export class PropertySourceProcessor {
  private readonly added = new Map<string, PropertySource>();
  private latest: PropertySource | undefined;

  constructor(private readonly context: Context) {}

  process(annotation: Annotation): void {
    const { context } = this;
    const unknown = annotation.unknown ?? context.uncertainty;
    if (unknown) {
      context.environment.gap ??= unknown;
      context.reportUnknown(
        ['property-source'],
        'The properties of this @PropertySource are unknown.',
        unknown,
        annotation.location,
      );
      return;
    }
    for (const written of annotation.texts('value')) {
      const path = this.find(written, annotation);
      if (path !== undefined) this.add(path, annotation);
    }
  }

  private find(written: string, annotation: Annotation): string | undefined {
    const { context } = this;
    const isOptional = annotation.flag('ignoreResourceNotFound') === true;
    let location: string;
    try {
      location = context.environment.resolve(written).value;
    } catch (error) {
      if (!(error instanceof UnresolvedPlaceholder)) throw error;
      if (isOptional) return undefined;
      context.report(context.environment.problemFor(error, '@PropertySource', annotation.location));
      return this.recordGap(annotation);
    }
    const [found] = context.classPath.findLocation(location);
    if (found || isOptional) return found?.path;
    context.reportMissingResource(location, annotation.location, 'or set ignoreResourceNotFound');
    return this.recordGap(annotation);
  }

  /** Records a gap, so that each property of the missing file is not reported as its own error. */
  private recordGap({ location }: Annotation): undefined {
    const message = 'the file of this @PropertySource was not found';
    this.context.environment.gap ??= { reason: 'unreadable', message, location };
  }

  private add(path: string, annotation: Annotation): void {
    const { context } = this;
    const { environment } = context;
    const documents = context.readResource(path, parseProperties, annotation.text('encoding'));
    if (!documents) environment.gap ??= context.unreadable(path);
    const file = context.project.relative(path);
    const name = annotation.text('name') || file;
    const source = fileSource(name, file, new Map(documents?.flatMap((document) => [...document])));
    // A repeated name keeps its position: the new file goes directly above its namesake.
    const namesake = this.added.get(name);
    if (namesake && name === file) return;
    const above = namesake ?? this.latest;
    environment.add(source, above && environment.sources.indexOf(above), annotation.location);
    this.added.set(name, source);
    if (!namesake || namesake === this.latest) this.latest = source;
  }
}
