import type { ChainLink, Location, Origin, UnknownCause } from '../../../model/index.js';
import type { Annotation } from '../metadata/annotations.js';
import type { ClassMetadata, Method } from '../metadata/class-metadata.js';
import type { Plain } from '../user-code/runtime.js';

/** The chain of links from a configuration class to something that it imports or scans. */
export interface Route {
  kind: Origin['kind'];
  links: ChainLink[];
  /** The location of the decorator on the importing class that starts the chain. */
  start: Location | undefined;
  /** Set if it is uncertain whether this route is taken. */
  uncertainty?: UnknownCause;
  /** The exclusion filters of the selectors on the way. They apply to what later selectors return. */
  filters?: Plain[];
}

export interface ImportEdge extends Route {
  importer: ConfigurationClass;
}

export interface Registrar extends Route {
  registrar: Plain;
  /** Set in place of `registrar` for one that a decorator of the vocabulary brings along. */
  builtIn?: Annotation;
  /** The class whose decorator imported it. */
  importingClass: ClassMetadata;
}

export const linkTo = ({ simpleName, location }: ClassMetadata): ChainLink => ({
  label: simpleName,
  location,
});

/** The result of parsing one class. Its definitions are registered after the parsing round. */
export class ConfigurationClass {
  readonly importedBy: ImportEdge[] = [];
  readonly beanMethods: Method[] = [];
  readonly importedResources: Annotation[] = [];
  readonly registrars: Registrar[] = [];
  /** Set when one of its own conditions is unknown. */
  unknown: UnknownCause | undefined;

  constructor(
    readonly metadata: ClassMetadata,
    /** The import chain through which the parser reached the class. */
    readonly origin: Origin,
    /** An imported class gets its name when it is registered. */
    public beanName: string | undefined,
    /** Set if that import chain is uncertain. */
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
