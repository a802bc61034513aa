import { ClassValue, ObjectValue } from '../../../evaluator/index.js';
import type { Evaluator } from '../../../evaluator/index.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import type { Task } from '../task.js';
import type { Declarations, DeclaredClass } from './declarations.js';
import type { ModuleLoader } from './module-loader.js';

export type Constructor = new (...args: unknown[]) => unknown;

/** Pairs each real class with its metadata, which is read from source. */
export class LiveClasses {
  private readonly reals = new Map<ClassMetadata, object>();
  private readonly metadata = new WeakMap<object, ClassMetadata | undefined>();
  /** The first subclass of each class. A mixin class has no name, so it is found through this. */
  private readonly subclasses = new Map<ClassValue, ClassMetadata>();
  /** Classes created by a function call, whose decorator arguments may not be visible in source. */
  private readonly createdAtRunTime = new Set<ClassMetadata>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly describe: (value: ClassValue) => ClassMetadata,
    private readonly modules: ModuleLoader,
    private readonly declarations: Declarations,
    private readonly loadedFiles: Set<string>,
  ) {}

  /** Called with each class's metadata when it is created. */
  notice(type: ClassMetadata): void {
    const { parent } = type.value;
    if (parent instanceof ClassValue && !this.subclasses.has(parent)) {
      this.subclasses.set(parent, type);
    }
  }

  /** Whether its file and position are enough to find the real class. */
  isAddressable(type: ClassMetadata): boolean {
    return (
      this.modules.ownership.isOwned(type.file) &&
      this.evaluator.classes.classesIn(type.file).includes(type.value)
    );
  }

  isCreatedAtRunTime(type: ClassMetadata): boolean {
    return this.createdAtRunTime.has(type);
  }

  /** Loads the class's file, if that has not happened yet. */
  *realOf(type: ClassMetadata): Task<Constructor> {
    const real = this.reals.get(type) ?? (yield* this.find(type));
    if (typeof real !== 'function') {
      throw new Error(
        `${type.location.file} does not define the class ${type.simpleName} at run time`,
      );
    }
    this.pair(real, type);
    return real as Constructor;
  }

  *declarationOf(type: ClassMetadata): Task<DeclaredClass | undefined> {
    return this.declarations.classOf(yield* this.realOf(type));
  }

  /** Returns undefined for a class that has no source to read, such as `Map`. */
  metadataOf(real: object): ClassMetadata | undefined {
    if (this.metadata.has(real)) return this.metadata.get(real);
    const declared = this.declarations.classOf(real);
    const value = declared ? this.declaredValue(declared) : this.foreignValue(real);
    const type = value && this.describe(value);
    this.metadata.set(real, type);
    if (!type) return undefined;
    if (declared && !this.isAddressable(type)) this.createdAtRunTime.add(type);
    this.pair(declared?.value ?? real, type);
    return type;
  }

  /** The metadata of the nearest class in the object's prototype chain that has any. */
  classOfInstance(instance: object): ClassMetadata | undefined {
    for (
      let each = Object.getPrototypeOf(instance) as object | null;
      each;
      each = Object.getPrototypeOf(each) as object | null
    ) {
      const constructor: unknown = Object.getOwnPropertyDescriptor(each, 'constructor')?.value;
      const type = typeof constructor === 'function' ? this.metadataOf(constructor) : undefined;
      if (type) return type;
    }
    return undefined;
  }

  private pair(real: object, type: ClassMetadata): void {
    this.reals.set(type, real);
    this.metadata.set(real, type);
  }

  private *find(type: ClassMetadata): Task<unknown> {
    const subclass = this.isAddressable(type) ? undefined : this.subclasses.get(type.value);
    if (subclass) return Object.getPrototypeOf(yield* this.realOf(subclass));
    this.loadedFiles.add(type.file);
    const exports = (yield* this.modules.load(type.file)) as Record<string, unknown> | undefined;
    const declared = this.declarations.classAt(type.file, type.position);
    if (declared) return declared.value;
    const exported = [exports?.[type.simpleName], exports?.default, exports];
    return exported.find((each) => typeof each === 'function');
  }

  private declaredValue({ file, position, value }: DeclaredClass): ClassValue | undefined {
    const parent = (): ClassValue | undefined =>
      this.metadataOf(Object.getPrototypeOf(value) as object)?.value;
    return this.evaluator.classes.classAt(file, position, parent);
  }

  /** Finds a library's class among the exports of the modules that the application imported. */
  private foreignValue(real: object): ClassValue | undefined {
    const { evaluator } = this;
    const { name } = real as { name: string };
    for (const [file, exports] of this.modules.foreign.loaded) {
      const key = [name, 'default'].find(
        (each) => (exports as Record<string, unknown> | undefined)?.[each] === real,
      );
      if (key === undefined && exports !== real) continue;
      const whole = evaluator.exportsOf(file);
      const value =
        key !== undefined && whole instanceof ObjectValue ? evaluator.get(whole, key) : whole;
      if (value instanceof ClassValue) return value;
    }
    return undefined;
  }
}
