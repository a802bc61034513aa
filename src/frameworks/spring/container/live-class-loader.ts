import { nameOfKey, type ClassValue, type DecoratorUse } from '../../../evaluator/index.js';
import type { Location } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';
import { ClassPath } from '../class-path.js';
import { ANNOTATION_TYPES, attributesFrom } from '../metadata/annotation-types.js';
import { Annotation, Annotations } from '../metadata/annotations.js';
import { ClassLoader, type Loaded } from '../metadata/class-loader.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { VOCABULARY } from '../metadata/vocabulary-model.js';
import { runTask } from '../task.js';
import { UserObject, type Plain } from '../user-code/runtime.js';
import { Declarations, type DeclaredClass, type Mark } from './declarations.js';
import { LiveClasses } from './live-classes.js';
import { LiveRuntime } from './live-runtime.js';
import { liveVocabulary } from './live-vocabulary.js';
import { ModuleLoader } from './module-loader.js';

/**
 * Reads metadata from source so that, as in Spring, a file runs only when one of its classes is
 * needed. If a decorator's exact arguments cannot be read from source, the file is run to get them.
 */
export class LiveClassLoader extends ClassLoader {
  readonly live: LiveRuntime;
  private readonly declarations = new Declarations();
  private readonly reals: LiveClasses;

  constructor(
    project: Project,

    readsByName: boolean,
    /** beanscope's other entry points, by specifier. */
    provided: [string, object][],
  ) {
    super(project, readsByName, new ClassPath(project, true));
    const { declarations } = this;
    const toPlains = (args: unknown[]): Plain[] => args.map((each) => this.live.toPlain(each));
    const vocabulary = liveVocabulary(declarations, {
      bindDefinition: (object, args) => {
        const definition = this.newDefinition?.(toPlains(args));
        if (definition) this.live.expose(definition, object);
      },
      callStatic: (method, args) => this.live.toValue(this.callStatic?.(method, toPlains(args))),
    });
    const modules = new ModuleLoader(
      project,
      declarations,
      new Map([[VOCABULARY, vocabulary], ...provided]),
    );
    this.reals = new LiveClasses(
      this.evaluator,
      (value) => this.metadataOf(value),
      modules,
      declarations,
      this.loadedFiles,
    );
    this.live = new LiveRuntime(project, this.reals, declarations, (real) => this.twinOf(real));
  }

  /** Files are recorded when they really load. */
  override noteUse(): void {}

  override metadataOf(value: ClassValue): ClassMetadata {
    const type = super.metadataOf(value);
    this.reals.notice(type);
    return type;
  }

  override resolve(reference: Plain): Loaded {
    if (!(reference instanceof UserObject) || typeof reference.handle !== 'function') {
      return super.resolve(reference);
    }
    // Only an arrow function can be a forward reference (`() => Foo`). A function with a
    // `prototype` is treated as a class without metadata.
    if ('prototype' in reference.handle) return undefined;
    const result = this.live.call(reference, []);
    return result.status === 'returned' && result.value instanceof ClassMetadata
      ? result.value
      : undefined;
  }

  override annotationsOf(uses: DecoratorUse[], owner: ClassMetadata): Annotations {
    const read = super.annotationsOf(uses, owner);
    const [first] = uses;
    if (!first || (this.isExact(read) && !this.reals.isCreatedAtRunTime(owner))) return read;
    const member = first.key === undefined ? undefined : nameOfKey(first.key);
    const marks = this.marksOn(owner)?.filter(
      (each) =>
        each.member === member &&
        each.isStatic === first.isStatic &&
        each.parameterIndex === first.parameterIndex,
    );
    if (!marks) return read;
    const located = marks.toReversed().flatMap(({ mark }, index) => {
      const use = marks.length === uses.length ? uses[index] : first;
      return this.annotationsFor(mark, use?.location);
    });
    return new Annotations(located);
  }

  /**
   * Returns undefined if the file cannot be loaded synchronously. That is not an error yet, because
   * a condition may still skip the class.
   */
  private marksOn(owner: ClassMetadata): DeclaredClass['marks'] | undefined {
    try {
      const refuse = (): never => {
        throw new Error('Metadata must be read synchronously.');
      };
      return runTask(this.reals.declarationOf(owner), refuse)?.marks;
    } catch {
      return undefined;
    }
  }

  protected override isAddressable(type: ClassMetadata): boolean {
    return this.reals.isAddressable(type);
  }

  private annotationsFor(
    mark: Mark,
    location: Location | undefined,
    parent?: Annotation,
  ): Annotation[] {
    const { live } = this;
    const { type, args, attributes = {}, parts } = mark;
    if (!type) return parts.flatMap((part) => this.annotationsFor(part, location, parent));
    const builtIn = args && ANNOTATION_TYPES.get(type.name);
    if (builtIn) {
      const written = attributesFrom(
        builtIn,
        args.map((each) => live.toData(each)),
      );
      return [new Annotation(type.name, undefined, written, location, parent)];
    }
    const written = Object.fromEntries(
      Object.entries(attributes).map(([key, value]) => [key, live.toPlain(value)]),
    );
    const annotation = new Annotation(
      type.name,
      live.toPlain(type) as UserObject,
      written,
      location,
      parent,
    );
    annotation.carried.push(
      ...parts.flatMap((part) => this.annotationsFor(part, location, annotation)),
    );
    return [annotation];
  }

  /**
   * Finds the evaluator's version of a real function, so that a composed annotation has the same
   * identity whether it was read from source or executed.
   */
  private twinOf(real: object): UserObject | undefined {
    const declared = this.declarations.functions.get(real);
    const value = declared && this.evaluator.classes.classNamed(declared.file, declared.name);
    const twin = this.runtime.toPlain(value);
    return twin instanceof UserObject ? twin : undefined;
  }
}
