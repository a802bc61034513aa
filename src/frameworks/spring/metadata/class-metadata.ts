import {
  ClassValue,
  FunctionValue,
  isOnClass,
  nameOfKey,
  Unknown,
} from '../../../evaluator/index.js';
import type { ClassDescription, DecoratorUse } from '../../../evaluator/index.js';
import type { Location, UnknownCause } from '../../../model/index.js';
import { ancestorsOf, nominal } from '../../../source/index.js';
import type { MethodShape, Slot, Type, TypeSymbol } from '../../../source/index.js';
import type { Annotations } from './annotations.js';

export interface AnnotatedSlot extends Slot {
  annotations: Annotations;
}

/** A field or method that has decorators. */
export interface Member {
  name: string;
  /** The member's property key. It differs from `name` for a `#private` member. */
  key: string;
  owner: ClassMetadata;
  isStatic: boolean;
  annotations: Annotations;
  location: Location;
}

export interface Field extends Member {
  slot: AnnotatedSlot;
}

export interface Method extends Member {
  parameters: AnnotatedSlot[];
  returnType: Type | undefined;
  /** Whether it is `async`, or is declared to return a promise. */
  isAsync: boolean;
}

/** The decorators of one member and its parameters. */
type Uses = [DecoratorUse, ...DecoratorUse[]];

/** What `ClassMetadata` needs from the loader that created it. */
export interface MetadataSource {
  metadataOf(value: ClassValue): ClassMetadata;
  annotationsOf(uses: DecoratorUse[], owner: ClassMetadata): Annotations;
  nestedIn(value: ClassValue): ClassValue[];
}

/** A class, as Spring's `AnnotationMetadata` and reflection would show it. Read on demand. */
export class ClassMetadata {
  readonly simpleName: string;
  readonly file: string;
  readonly location: Location;
  readonly isMixin: boolean;
  readonly symbol: TypeSymbol;
  private readonly cache: {
    annotations?: Annotations;
    type?: Type;
    members?: { fields: Field[]; methods: Method[] };
  } = {};

  constructor(
    private readonly source: MetadataSource,
    readonly value: ClassValue,
    private readonly description: ClassDescription,
    /** `path#Class`. */
    readonly name: string,
  ) {
    this.simpleName = description.simpleName;
    this.file = description.file;
    this.location = description.location;
    this.isMixin = description.isMixin;
    this.symbol = description.shape.symbol;
  }

  /** The offset of the class's syntax node in its file. */
  get position(): number {
    return this.value.node.pos;
  }

  get isAbstract(): boolean {
    return this.description.shape.isAbstract;
  }

  get annotations(): Annotations {
    this.cache.annotations ??= this.source.annotationsOf(
      this.value.decorators.filter(isOnClass),
      this,
    );
    return this.cache.annotations;
  }

  /** The class that it extends, which may be a mixin. */
  get parent(): ClassMetadata | undefined {
    const { parent } = this.value;
    return parent instanceof ClassValue ? this.source.metadataOf(parent) : undefined;
  }

  /** The class itself, followed by its ancestors. */
  get lineage(): ClassMetadata[] {
    return this.value.lineage.map((each) => this.source.metadataOf(each));
  }

  /** Set if the class inherits from an unknown class. */
  get unknownBase(): UnknownCause | undefined {
    const parent = this.lineage.at(-1)?.value.parent;
    return parent instanceof Unknown ? parent.cause : undefined;
  }

  get nested(): ClassMetadata[] {
    return this.source.nestedIn(this.value).map((inner) => this.source.metadataOf(inner));
  }

  get type(): Type {
    if (this.cache.type) return this.cache.type;
    const own = nominal(this.symbol);
    // If a function created the class, as with a mixin, its declaration does not show its base.
    const hidden = this.lineage.filter(({ symbol }) => !ancestorsOf(own).has(symbol));
    const parts = [own, ...hidden.map(({ symbol }) => nominal(symbol))];
    return (this.cache.type = hidden.length > 0 ? { kind: 'intersection', parts } : own);
  }

  /** Its own decorated fields, in source order. */
  get fields(): Field[] {
    return this.members.fields;
  }

  /** Its own decorated methods, in source order. */
  get methods(): Method[] {
    return this.members.methods;
  }

  get beanMethods(): Method[] {
    return this.methods.filter(({ annotations }) => annotations.has('Bean'));
  }

  /** The parameters of its own constructor, or else of the inherited one. */
  get constructorParameters(): AnnotatedSlot[] {
    for (const type of this.lineage) {
      const slots = type.description.shape.constructorParameters();
      // A mixin's `constructor(...args)` only forwards its arguments, so use the parent's.
      if (!slots || (slots.length === 1 && slots[0]?.rest && type.parent)) continue;
      return type.annotate(
        slots,
        type.value.decorators.filter(({ key }) => key === undefined),
      );
    }
    return [];
  }

  declaresMethod(key: string): boolean {
    return this.value.instancePrototype.getOwn(key)?.value instanceof FunctionValue;
  }

  /** The calls from one of its own methods to other methods of the class. */
  ownCalls({ name, isStatic }: Method): { name: string; location: Location }[] {
    return this.description.shape.ownCalls(name, isStatic);
  }

  /** A method of the class or of an ancestor, decorated or not. */
  findMethod(name: string): MethodShape | undefined {
    return this.lineage.map(({ description }) => description.shape.method(name)).find(Boolean);
  }

  /** A field of the class or of an ancestor, decorated or not. */
  findField(name: string): Slot | undefined {
    return this.lineage.map(({ description }) => description.shape.field(name)).find(Boolean);
  }

  private get members(): { fields: Field[]; methods: Method[] } {
    if (this.cache.members) return this.cache.members;
    const members = { fields: [] as Field[], methods: [] as Method[] };
    for (const uses of this.usesByMember()) {
      const [{ key = '', isStatic, location }] = uses;
      const name = nameOfKey(key);
      const own = uses.filter(({ parameterIndex }) => parameterIndex === undefined);
      const annotations = this.source.annotationsOf(own, this);
      const member: Member = { name, key, owner: this, isStatic, annotations, location };
      const home = isStatic ? this.value : this.value.instancePrototype;
      const { shape } = this.description;
      if (home.getOwn(key)?.value instanceof FunctionValue) {
        const declared = shape.method(name, isStatic);
        const parameters = this.annotate(declared?.parameters ?? [], uses);
        const { returnType, isAsync = false } = declared ?? {};
        members.methods.push({ ...member, parameters, returnType, isAsync });
      } else {
        const slot = shape.field(name) ?? { name, optional: false, rest: false, location };
        members.fields.push({ ...member, slot: { ...slot, annotations } });
      }
    }
    return (this.cache.members = members);
  }

  private usesByMember(): Uses[] {
    const groups = new Map<string, Uses>();
    for (const use of this.value.decorators) {
      if (use.key === undefined) continue;
      const id = `${use.isStatic} ${use.key}`;
      const group = groups.get(id);
      if (group) group.push(use);
      else groups.set(id, [use]);
    }
    // Compiled code applies decorators in a different order, so restore source order.
    const positions = new Map(this.description.memberNames.map((name, index) => [name, index]));
    const position = ([{ key = '' }]: Uses): number => positions.get(nameOfKey(key)) ?? -1;
    return [...groups.values()].sort((a, b) => position(a) - position(b));
  }

  private annotate(slots: Slot[], uses: DecoratorUse[]): AnnotatedSlot[] {
    return slots.map((slot, index) => ({
      ...slot,
      annotations: this.source.annotationsOf(
        uses.filter((use) => use.parameterIndex === index),
        this,
      ),
    }));
  }
}
