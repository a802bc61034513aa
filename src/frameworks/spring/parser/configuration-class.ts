import type { ChainLink, Location, Origin, UnknownCause } from '../../../model/index.js';
import type { Annotation } from '../metadata/annotations.js';
import type { ClassMetadata, Method } from '../metadata/class-metadata.js';
import type { Plain } from '../user-code/runtime.js';

/** The way from one configuration class to something that it brings in. */
export interface Route {
  kind: Origin['kind'];
  links: ChainLink[];
  /** The decorator, on the importing class itself, where the way begins. */
  start: Location | undefined;
  /** Set when this way is only possibly taken. */
  uncertainty?: UnknownCause;
}

export interface ImportEdge extends Route {
  importer: ConfigurationClass;
}

export interface Registrar extends Route {
  registrar: Plain;
  /** The class whose decorator imported it. */
  importingClass: ClassMetadata;
}

export const linkTo = ({ simpleName, location }: ClassMetadata): ChainLink => ({
  label: simpleName,
  location,
});

/** What parsing finds out about one class. Nothing is registered until all are parsed. */
export class ConfigurationClass {
  readonly importedBy: ImportEdge[] = [];
  readonly beanMethods: Method[] = [];
  readonly importedResources: Annotation[] = [];
  readonly registrars: Registrar[] = [];
  /** Set when one of its own conditions is unknown. */
  unknown: UnknownCause | undefined;

  constructor(
    readonly metadata: ClassMetadata,
    /** The way by which the parser came to it. */
    readonly origin: Origin,
    /** An imported class gets its name when it is registered. */
    public beanName: string | undefined,
    /** Set when the way by which the parser came is only possibly taken. */
    private readonly inheritedUncertainty: UnknownCause | undefined,
  ) {}

  static imported(metadata: ClassMetadata, edge: ImportEdge): ConfigurationClass {
    const uncertainty = edge.uncertainty ?? edge.importer.uncertainty;
    const created = new ConfigurationClass(
      metadata,
      originOf(edge, metadata),
      undefined,
      uncertainty,
    );
    created.importedBy.push(edge);
    return created;
  }

  get isImported(): boolean {
    return this.importedBy.length > 0;
  }

  get uncertainty(): UnknownCause | undefined {
    return this.unknown ?? this.inheritedUncertainty;
  }

  /** The origin of something that this class declares. */
  originOf(kind: Origin['kind'], links: ChainLink[]): Origin {
    return { kind, from: this.metadata.name, links };
  }
}

export function originOf({ importer, kind, links }: ImportEdge, imported: ClassMetadata): Origin {
  return importer.originOf(kind, [...links, linkTo(imported)]);
}
