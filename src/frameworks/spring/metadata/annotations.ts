import type { Location, UnknownCause } from '../../../model/index.js';
import { elementsOf, Fields, UnknownValue, unknownIn, UserObject } from '../user-code/runtime.js';
import type { Plain } from '../user-code/runtime.js';
import { ANNOTATION_TYPES, type AnnotationName, type Attributes } from './annotation-types.js';

/** One use of a decorator. `carried` holds its meta-annotations. */
export class Annotation {
  readonly attributes: Attributes;
  readonly carried: Annotation[] = [];

  constructor(
    readonly name: string,
    /** The function that defines a composed annotation. Absent for a built-in one. */
    readonly composedBy: UserObject | undefined,
    private readonly written: Attributes,
    readonly location: Location | undefined,
    readonly parent: Annotation | undefined,
  ) {
    const type = composedBy ? undefined : ANNOTATION_TYPES.get(name);
    const given = Object.entries(written).filter(([, value]) => value !== undefined);
    this.attributes = type ? { ...type.defaults, ...Object.fromEntries(given) } : written;
    for (const [carried, attributes] of type?.carries?.(this.attributes) ?? []) {
      this.carried.push(new Annotation(carried, undefined, attributes, location, this));
    }
  }

  is(name: AnnotationName): boolean {
    return !this.composedBy && this.name === name;
  }

  /** Whether this annotation is of `type`, given as a name or as the decorator function. */
  isOfType(type: Plain): boolean {
    if (typeof type === 'string') return this.name === type;
    if (!(type instanceof UserObject)) return false;
    return this.composedBy
      ? this.composedBy.is(type)
      : type.isBuiltIn && this.name === type.functionName;
  }

  /** The decorator that is written on the class or member itself. */
  get root(): Annotation {
    return this.parent?.root ?? this;
  }

  /** The chain from the written decorator to this one, such as `@EnableAnimal → @Import`. */
  get path(): string {
    return this.parent ? `${this.parent.path} → @${this.name}` : `@${this.name}`;
  }

  /** Set if an attribute is unknown. */
  get unknown(): UnknownCause | undefined {
    return this.composedBy ? undefined : unknownIn(Object.values(this.attributes));
  }

  text(key: string): string | undefined {
    const value = this.attributes[key];
    return typeof value === 'string' ? value : undefined;
  }

  flag(key: string): boolean | undefined {
    const value = this.attributes[key];
    return typeof value === 'boolean' ? value : undefined;
  }

  number(key: string): number | undefined {
    const value = this.attributes[key];
    return typeof value === 'number' ? value : undefined;
  }

  /** The elements of an attribute that are certain. */
  list(key: string): Plain[] {
    const { elements } = elementsOf(this.attributes[key]);
    return elements.filter(({ uncertainty }) => !uncertainty).map(({ value }) => value);
  }

  texts(key: string): string[] {
    return this.list(key).filter((value) => typeof value === 'string');
  }

  /** Formats the annotation roughly as written. `nameOf` returns the name of a class reference. */
  describe(nameOf: (value: Plain) => string): string {
    const show = (value: Plain): string => {
      if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
      if (typeof value === 'string') return value.includes("'") ? `"${value}"` : `'${value}'`;
      if (value instanceof UnknownValue || value instanceof Fields) return '…';
      return typeof value === 'object' && value !== null ? nameOf(value) : String(value);
    };
    const entries = Object.entries(this.written);
    const [key, only] = entries[0] ?? [];
    const positional = ANNOTATION_TYPES.get(this.name)?.positional ?? 'value';
    if (entries.length === 0) return `${this.path}()`;
    if (entries.length === 1 && key === positional) {
      return `${this.path}(${[only].flat().map(show).join(', ')})`;
    }
    const attributes = entries.map(([name, value]) => `${name}: ${show(value)}`);
    return `${this.path}({ ${attributes.join(', ')} })`;
  }
}

/** The decorators of a class, member or parameter. */
export class Annotations {
  /** All annotations, nearest first: the written ones, then their meta-annotations, and so on. */
  readonly merged: Annotation[];

  constructor(
    readonly written: Annotation[] = [],
    /** Set if a decorator is unknown, and so could be any of the vocabulary's. */
    readonly unknownDecorator?: UnknownCause,
  ) {
    this.merged = [...written];
    for (const annotation of this.merged) this.merged.push(...annotation.carried);
  }

  find(name: AnnotationName): Annotation | undefined {
    return this.merged.find((annotation) => annotation.is(name));
  }

  all(name: AnnotationName): Annotation[] {
    return this.merged.filter((annotation) => annotation.is(name));
  }

  has(name: AnnotationName): boolean {
    return this.find(name) !== undefined;
  }

  ofType(type: Plain): Annotation | undefined {
    return this.merged.find((annotation) => annotation.isOfType(type));
  }

  /**
   * Finds a repeatable annotation as Spring does: the nearest single use, plus the nearest group of
   * repeated uses. So one `@ComponentScan` replaces the scan of `@SpringBootApplication`, while two
   * add to it.
   */
  repeatable(name: AnnotationName): Annotation[] {
    const byParent = new Map<Annotation | undefined, Annotation[]>();
    for (const annotation of this.all(name)) {
      byParent.set(annotation.parent, [...(byParent.get(annotation.parent) ?? []), annotation]);
    }
    const runs = [...byParent.values()];
    const alone = runs.find((run) => run.length === 1) ?? [];
    return [...alone, ...(runs.find((run) => run.length > 1) ?? [])];
  }

  /** Checks the nearest annotation of each name, and returns the first unknown attribute. */
  unknownIn(...names: AnnotationName[]): UnknownCause | undefined {
    return names.map((name) => this.find(name)?.unknown).find(Boolean);
  }
}
