// What `emitDecoratorMetadata` records as the type of a parameter or property.
import type { Location } from '../../model/index.js';
import { isJavaScript } from '../../source/file-kinds.js';
import { linksOf } from '../../source/links.js';
import { describedType, isDecorated, metadataReference } from '../../source/loaded-modules.js';
import { excerpt, isStatic, plainName } from '../../source/syntax.js';
import type { Entity, TypeNames } from '../../source/type-names.js';
import ts from '../../source/typescript.cjs';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { evaluate } from '../syntax/expressions.js';
import { readVariable } from '../syntax/names.js';
import { ClassValue, FunctionValue, Unknown } from '../values/index.js';
import type { ObjectValue, Value } from '../values/index.js';

export interface Erasure {
  because: 'import-type' | 'not-a-class' | 'union' | 'untyped';
  /** The type as it is written. */
  text: string;
}

export interface DesignType {
  /** The class, or `undefined` if the type is erased or is an early read in an import cycle. */
  value: Value;
  /** Set if the compiler emits only `Object`, `Function`, `String` or the like. */
  erased?: Erasure;
}

/** A constructor parameter or a property. */
export interface DesignSlot {
  name: string;
  location: Location;
  /** Resolves the type. This is lazy, because it loads the type's file. */
  type(): DesignType;
}

/** TypeScript's built-in types that have no class at run time. */
const NOT_CLASSES = new Set([
  'Awaited',
  'Exclude',
  'Extract',
  'InstanceType',
  'Iterable',
  'NonNullable',
  'Omit',
  'Partial',
  'Pick',
  'Readonly',
  'ReadonlyArray',
  'ReadonlyMap',
  'ReadonlySet',
  'Record',
  'Required',
  'ReturnType',
]);

const GLOBALS = new Map([
  ...['String', 'Number', 'Boolean', 'Object', 'Array', 'Function'].map(
    (name) => [name.toLowerCase(), name] as const,
  ),
  ...['', 'any', 'unknown'].map((name) => [name, 'Object'] as const),
]);

export class DesignTypes {
  constructor(
    private readonly run: Run,
    private readonly names: TypeNames,
  ) {}

  /** The constructor's parameters. Absent if the compiler emits no types for this class itself. */
  parameters(owner: ClassValue): DesignSlot[] | undefined {
    const constructor = owner.node.members
      .filter(ts.isConstructorDeclaration)
      .find(({ body }) => body);
    const parameters = [...(constructor?.parameters ?? [])];
    if (isJavaScript(owner.scope.module.file)) {
      const list = owner.compiledMetadata.get('design:paramtypes');
      if (!list || !ts.isArrayLiteralExpression(list)) return undefined;
      return list.elements.map((element, index) =>
        this.compiled(owner, element, parameters[index]?.name),
      );
    }
    if (!constructor || !(isDecorated(owner.node) || parameters.some(isDecorated))) {
      return undefined;
    }
    return parameters.map((parameter) => this.written(owner, parameter));
  }

  /**
   * The names of the required constructor parameters. Absent if the class has no own constructor.
   */
  requiredParameters(owner: ClassValue): string[] | undefined {
    const constructor = owner.node.members
      .filter(ts.isConstructorDeclaration)
      .find(({ body }) => body);
    return constructor?.parameters
      .filter((each) => !each.questionToken && !each.initializer && !each.dotDotDotToken)
      .map(({ name }) => excerpt(name));
  }

  property(owner: ClassValue, key: string): DesignSlot | undefined {
    const compiled = owner.compiledMetadata.get(`design:type ${key}`);
    if (compiled) return { ...this.compiled(owner, compiled), name: key };
    const node = owner.node.members
      .filter(ts.isPropertyDeclaration)
      .find((member) => plainName(member.name) === key && !isStatic(member));
    return node && this.written(owner, node);
  }

  /** The result of `Reflect.getMetadata` for a `design:*` key, which the compiler emits. */
  emitted(key: string, target: ObjectValue, member: Value): Value {
    const start = target instanceof ClassValue ? target : target.getOwn('constructor')?.value;
    const isOfProperty = key === 'design:type' && typeof member === 'string';
    for (let owner = start; owner instanceof ClassValue; owner = owner.parent) {
      const isDecoratedThere = owner.decorators.some((use) => use.key === member);
      const property = isOfProperty && isDecoratedThere ? this.property(owner, member) : undefined;
      if (property) return this.asEmitted(property.type());
      const slots = key === 'design:paramtypes' && member === undefined && this.parameters(owner);
      if (slots) return this.run.create.array(slots.map((slot) => this.asEmitted(slot.type())));
      if (member !== undefined && isDecoratedThere) {
        return this.run.cursor.unsupported(`${key} of a method`);
      }
    }
    return undefined;
  }

  /**
   * The global emitted for an erased type, such as `String`. Unrecognised types become `Object`.
   */
  globalForErased({ text }: Erasure): Value {
    return this.globalFor(text) ?? this.globalFor('object');
  }

  private asEmitted({ value, erased }: DesignType): Value {
    if (!erased) return value;
    return this.globalFor(erased.text) ?? this.run.cursor.unsupported(`the type ${erased.text}`);
  }

  private globalFor(type: string): Value {
    const name = type.endsWith('[]') ? 'Array' : GLOBALS.get(type.toLowerCase());
    return name && this.run.globals.getOwn(name)?.value;
  }

  private compiled(owner: ClassValue, element: ts.Expression, name?: ts.Node): DesignSlot {
    const type = (): DesignType => {
      const text = excerpt(element);
      if (/^(Object|Function|String|Number|Boolean|Array)$/.test(text)) {
        return { value: undefined, erased: { because: 'not-a-class', text } };
      }
      return { value: this.atDefinition(owner, () => evaluate(this.run, element, owner.scope)) };
    };
    return {
      name: name?.getText() ?? '',
      location: this.run.project.locate(name ?? element),
      type,
    };
  }

  private written(
    owner: ClassValue,
    node: ts.ParameterDeclaration | ts.PropertyDeclaration,
  ): DesignSlot {
    const location = this.run.project.locate(node.name);
    return {
      name: excerpt(node.name),
      location,
      type: () => this.serialize(owner, describedType(node)),
    };
  }

  private serialize(owner: ClassValue, type: ts.TypeNode | undefined): DesignType {
    const { strict, strictNullChecks = strict } = this.run.project.optionsFor(
      owner.scope.module.file,
    );
    const erased = (because: Erasure['because']): DesignType => ({
      value: undefined,
      erased: { because, text: type ? excerpt(type) : '' },
    });
    const reference = metadataReference(type, strictNullChecks === true);
    if (!type) return erased('untyped');
    if (!reference) return erased(ts.isUnionTypeNode(type) ? 'union' : 'not-a-class');

    const [root, ...path] = identifiersOf(reference.typeName);
    const entity = (): Entity | undefined => this.names.resolve(reference.typeName);
    if (linksOf(type.getSourceFile()).imports.get(root.text)?.typeOnly) {
      return erased(isNotAClass(entity()) ? 'not-a-class' : 'import-type');
    }
    const value = this.atDefinition(owner, () =>
      path.reduce(
        (outer, { text }) => get(this.run, outer, text),
        readVariable(this.run, root, owner.scope),
      ),
    );
    if (value instanceof FunctionValue) return { value };
    if (value !== undefined && !(value instanceof Unknown)) return erased('not-a-class');
    if (isNotAClass(entity())) return erased('not-a-class');
    const here = this.run.project.locate(root);
    const isEarly = this.run.loadOrder.earlyReads.some(
      ({ location }) => location.file === here.file && location.line === here.line,
    );
    return {
      value: isEarly ? value : (value ?? this.run.cursor.unsupported('this type', reference)),
    };
  }

  private atDefinition(owner: ClassValue, work: () => Value): Value {
    const { run } = this;
    return run.loadOrder.during(owner.definedDuring, () => run.valueOf(run.isolated(work)));
  }
}

function identifiersOf(name: ts.EntityName): [ts.Identifier, ...ts.Identifier[]] {
  return ts.isIdentifier(name) ? [name] : [...identifiersOf(name.left), name.right];
}

function isNotAClass(entity: Entity | undefined): boolean {
  if (entity?.kind === 'external') {
    return entity.specifier === undefined && NOT_CLASSES.has(entity.name);
  }
  return entity?.kind === 'declared' && !entity.declarations.some(ts.isClassLike);
}
