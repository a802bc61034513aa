import {
  ClassValue,
  Evaluator,
  Marker,
  NativeFunction,
  ObjectValue,
  UncertainItem,
  Unknown,
} from '../../../evaluator/index.js';
import type { DecoratorUse, Item } from '../../../evaluator/index.js';
import { withoutPath, type Location, type UnknownCause } from '../../../model/index.js';
import type { Project, Type } from '../../../source/index.js';
import { ClassPath } from '../class-path.js';
import { EvaluatedRuntime } from '../user-code/evaluated-runtime.js';
import {
  Fields,
  UnknownValue,
  UserObject,
  type Exposed,
  type Plain,
} from '../user-code/runtime.js';
import { ANNOTATION_TYPES, attributesFrom } from './annotation-types.js';
import { Annotation, Annotations } from './annotations.js';
import { ClassMetadata, type MetadataSource } from './class-metadata.js';
import { Roles } from './roles.js';
import type { StaticMethod } from './vocabulary-classes.js';
import { ARGUMENTS, VocabularyModel } from './vocabulary-model.js';

/** The class, an unknown if it cannot be determined, or `undefined` if it does not exist. */
export type Loaded = ClassMetadata | UnknownValue | undefined;

const NO_ANNOTATIONS = new Annotations();

/** Finds classes and reads their metadata from source. */
export class ClassLoader implements MetadataSource {
  readonly runtime: EvaluatedRuntime;
  readonly roles: Roles;
  readonly model: VocabularyModel;
  /** Implements `new RootBeanDefinition(…)`. Set when start-up begins. */
  newDefinition: ((args: Plain[]) => Exposed) | undefined;
  /** Implements `SpringFactoriesLoader` and the like. Set when start-up begins. */
  callStatic: ((method: StaticMethod, args: Plain[]) => Plain) | undefined;
  /** The files that the container has loaded, or would have, in order. Each loads its imports. */
  readonly loadedFiles = new Set<string>();
  protected readonly evaluator: Evaluator;
  private readonly classes = new Map<ClassValue, ClassMetadata>();

  constructor(
    readonly project: Project,

    readsByName: boolean,
    readonly classPath = new ClassPath(project, false),
  ) {
    this.model = new VocabularyModel(
      {
        evaluator: () => this.evaluator,
        newDefinition: (args, prototype) => {
          const created = this.newDefinition?.(args.map((each) => this.runtime.toPlain(each)));
          return created && this.runtime.expose(created, prototype);
        },
        callStatic: (method, args) =>
          this.runtime.toValue(
            this.callStatic?.(
              method,
              args.map((each) => this.runtime.toPlain(each)),
            ),
          ),
      },
      readsByName,
    );
    this.evaluator = new Evaluator(project, this.model);
    this.runtime = new EvaluatedRuntime(this.evaluator, {
      metadataOf: (value) => this.metadataOf(value),
      vocabulary: () => this.model.module(),
      onUse: (type) => this.noteUse(type),
    });
    this.roles = new Roles(readsByName, this.model.takenByName);
  }

  metadataOf(value: ClassValue): ClassMetadata {
    let metadata = this.classes.get(value);
    if (!metadata) {
      const description = this.evaluator.classes.describe(value);
      const name = `${this.classPath.qualify(description.file)}#${description.simpleName}`;
      metadata = new ClassMetadata(this, value, description, name);
      this.classes.set(value, metadata);
    }
    return metadata;
  }

  /** The classes that have been read so far. */
  get known(): ClassMetadata[] {
    return [...this.classes.values()];
  }

  /** Records that a running container would load the class's file at this point. */
  noteUse(type: ClassMetadata): void {
    this.loadedFiles.add(type.file);
  }

  nestedIn(value: ClassValue): ClassValue[] {
    return this.evaluator.classes.nestedIn(value);
  }

  classesIn(file: string): (ClassMetadata | UnknownValue)[] {
    return this.evaluator.classes
      .classesIn(file)
      .map((each) =>
        each instanceof Unknown ? new UnknownValue(each.cause) : this.metadataOf(each),
      );
  }

  classIn(file: string, simpleName: string): Loaded {
    const value = this.evaluator.classes.classNamed(file, simpleName);
    if (value instanceof ClassValue) return this.metadataOf(value);
    if (value instanceof Unknown) return new UnknownValue(value.cause);
    if (!this.project.isBroken(file)) return undefined;
    const message = `${this.project.relative(file)} could not be parsed`;
    return new UnknownValue({ reason: 'unreadable', message });
  }

  /** Loads `path#Class`. `root` is the root of the package in which the name is written. */
  load(qualifiedName: string, root?: string): Loaded {
    const cut = qualifiedName.indexOf('#');
    if (cut < 0) return undefined;
    const file = this.classPath.findSource(qualifiedName.slice(0, cut), root);
    return typeof file === 'string' ? this.classIn(file, withoutPath(qualifiedName)) : file;
  }

  /** Resolves a class reference: `Foo`, `() => Foo` or a qualified name. */
  resolve(reference: Plain): Loaded {
    if (reference instanceof ClassMetadata || reference instanceof UnknownValue) return reference;
    if (typeof reference === 'string') return this.load(reference);
    if (!(reference instanceof UserObject) || reference.functionName === undefined) {
      return undefined;
    }
    const outcome = this.evaluator.call(this.runtime.toValue(reference), undefined, []);
    const target = this.runtime.toPlain(this.evaluator.valueOf(outcome));
    return target instanceof ClassMetadata || target instanceof UnknownValue ? target : undefined;
  }

  /** A short name for a class reference or an annotation, for a message. */
  nameOf(reference: Plain): string {
    if (typeof reference === 'string') return withoutPath(reference);
    const loaded = this.resolve(reference);
    if (loaded instanceof ClassMetadata) return loaded.simpleName;
    if (reference instanceof UserObject) return reference.functionName || 'an object';
    return reference instanceof UnknownValue ? '…' : String(reference);
  }

  /** The class that a declared type refers to. */
  classOf(type: Type | undefined): ClassMetadata | undefined {
    const value = type?.kind === 'nominal' && this.evaluator.classes.valueOf(type.symbol);
    return value ? this.metadataOf(value) : undefined;
  }

  /** Whether a file exports a name, as a value or as a type. */
  exports(file: string, name: string): boolean | UnknownValue {
    const exports = this.evaluator.exportsOf(file);
    const value = exports instanceof ObjectValue ? this.evaluator.get(exports, name) : exports;
    if (value instanceof Unknown) return new UnknownValue(value.cause);
    return value !== undefined || this.evaluator.classes.exportsType(file, name);
  }

  annotationsOf(uses: DecoratorUse[], owner: ClassMetadata): Annotations {
    if (uses.length === 0) return NO_ANNOTATIONS;
    let unknown: UnknownCause | undefined;
    const convert = (item: Item, parent?: Annotation, at?: Location): Annotation[] => {
      if (item instanceof UncertainItem || item instanceof Unknown) {
        unknown ??= item.cause;
        return [];
      }
      if (!(item instanceof Marker)) {
        // `@Component` without its parentheses.
        const isBare = item instanceof NativeFunction && this.isVocabulary(item);
        return isBare ? [new Annotation(item.name, undefined, {}, at, parent)] : [];
      }
      if (!item.type) return item.parts.flatMap((part) => convert(part, parent, at));
      const annotation = this.annotationFor(item, at ?? item.location, parent);
      annotation.carried.push(...item.parts.flatMap((part) => convert(part, annotation)));
      return [annotation];
    };
    const written = uses.flatMap((use) => convert(use.value(), undefined, use.location));
    const annotations = new Annotations(written, unknown);
    if (!this.isExact(annotations)) this.noteUse(owner);
    return annotations;
  }

  /** Whether source gives all arguments exactly. If not, a running container loads the file to get them. */
  protected isExact({ merged, unknownDecorator }: Annotations): boolean {
    const isData = (value: Plain): boolean => {
      if (value instanceof ClassMetadata) return this.isAddressable(value);
      if (value instanceof Fields) return [...value.values.values()].every(isData);
      if (Array.isArray(value)) return value.every(isData);
      return value === null || !['object', 'symbol'].includes(typeof value);
    };
    return (
      !unknownDecorator && merged.every(({ attributes }) => Object.values(attributes).every(isData))
    );
  }

  protected isAddressable({ file, value }: ClassMetadata): boolean {
    return this.evaluator.classes.classesIn(file).includes(value);
  }

  private isVocabulary(value: NativeFunction): boolean {
    return this.model.module().getOwn(value.name)?.value === value;
  }

  private annotationFor(marker: Marker, at: Location | undefined, parent?: Annotation): Annotation {
    const { runtime } = this;
    const name = marker.type?.name ?? '';
    const builtIn = marker.type instanceof NativeFunction ? ANNOTATION_TYPES.get(name) : undefined;
    if (builtIn) {
      const args = runtime.toData(marker.attributes.get(ARGUMENTS)) as Plain[];
      return new Annotation(name, undefined, attributesFrom(builtIn, args), at, parent);
    }
    const attributes = [...marker.attributes].map(([key, value]) => [key, runtime.toPlain(value)]);
    const type = runtime.toPlain(marker.type) as UserObject;
    return new Annotation(name, type, Object.fromEntries(attributes), at, parent);
  }
}
