// What `emitDecoratorMetadata` records as the type of a parameter or property.
import type { Location } from '../../model/index.js';
import { isJavaScript } from '../../source/file-kinds.js';
import { declaredNames, linksOf } from '../../source/links.js';
import { isTypeDeclaration } from '../../source/loaded-modules.js';
import {
  describedType,
  identifiersOf,
  isDecorated,
  metadataReference,
} from '../../source/metadata-types.js';
import { excerpt, isStatic, plainName } from '../../source/syntax.js';
import type { Entity, TypeNames } from '../../source/type-names.js';
import ts from '../../source/typescript.cjs';
import { constructorOf } from './construction.js';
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
    const constructor = constructorOf(owner);
    const parameters = [...(constructor?.parameters ?? [])];
    if (isJavaScript(owner.scope.module.file)) {
      const list = owner.compiledMetadata.get('design:paramtypes');
      if (!list || !ts.isArrayLiteralExpression(list)) return undefined;
      return list.elements.map((element, index) =>
        this.compiled(owner, element, parameters[index]?.name),
      );
    }
    if (!owner.scope.module.compiler.summary.decoratorMetadata) return undefined;
    if (!constructor || !(isDecorated(owner.node) || parameters.some(isDecorated))) {
      return undefined;
    }
    return parameters.map((parameter) => this.written(owner, parameter));
  }

  /**
   * The names of the required constructor parameters. Absent if the class has no own constructor.
   */
  requiredParameters(owner: ClassValue): string[] | undefined {
    const constructor = constructorOf(owner);
    return constructor?.parameters
      .filter((each) => !each.questionToken && !each.initializer && !each.dotDotDotToken)
      .map(({ name }) => excerpt(name));
  }

  /** The names of the class's own constructor parameters. Absent if it has no own constructor. */
  parameterNames(owner: ClassValue): string[] | undefined {
    return constructorOf(owner)?.parameters.map(({ name }) => excerpt(name));
  }

  /** The `length` of the compiled class. For ES5, a parameter with a default value counts too. */
  constructorLength(owner: ClassValue): number {
    const parameters = constructorOf(owner)?.parameters ?? [];
    const { file } = owner.scope.module;
    const isLowered = !isJavaScript(file) && targetsEs5(this.run.project.optionsFor(file));
    const end = parameters.findIndex(
      ({ initializer, dotDotDotToken }) => dotDotDotToken ?? (initializer && !isLowered),
    );
    return end < 0 ? parameters.length : end;
  }

  property(owner: ClassValue, key: string): DesignSlot | undefined {
    const compiled = owner.compiledMetadata.get(`design:type ${key}`);
    if (compiled) return { ...this.compiled(owner, compiled), name: key };
    const node = owner.node.members
      .filter(ts.isPropertyDeclaration)
      .find((member) => plainName(member.name) === key && !isStatic(member));
    const { decoratorMetadata } = owner.scope.module.compiler.summary;
    return node && decoratorMetadata ? this.written(owner, node) : undefined;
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
      const value = this.settle(() => evaluate(this.run, element, owner.scope));
      const text = [...GLOBALS.values()].find((each) => this.globalFor(each) === value);
      return text ? { value: undefined, erased: { because: 'not-a-class', text } } : { value };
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
    const { module } = owner.scope;
    const { unwrapsNullable } = module.compiler;
    const erased = (because: Erasure['because']): DesignType => ({
      value: undefined,
      erased: { because, text: type ? excerpt(type) : '' },
    });
    const reference = metadataReference(type, unwrapsNullable === true);
    const { unreadBase } = this.run.project;
    if (
      !reference &&
      unwrapsNullable === undefined &&
      unreadBase &&
      metadataReference(type, true)
    ) {
      return { value: new Unknown(unreadBase) };
    }
    if (!type) return erased('untyped');
    if (!reference) return erased(ts.isUnionTypeNode(type) ? 'union' : 'not-a-class');

    const [root, ...path] = identifiersOf(reference.typeName);
    const entity = (): Entity | undefined => this.names.resolve(reference.typeName);
    if (module.earlyNodes.has(reference.typeName)) return { value: undefined };
    const link = linksOf(type.getSourceFile()).imports.get(root.text);
    if (link && (link.typeOnly || this.run.modules.routeOf(link, module)?.isTypeOnly)) {
      return erased(isNotAClass(entity()) ? 'not-a-class' : 'import-type');
    }
    const value = this.settle(() =>
      path.reduce(
        (outer, { text }) => get(this.run, outer, text),
        readVariable(this.run, root, owner.scope),
      ),
    );
    if (value instanceof FunctionValue) return { value };
    if (value !== undefined && !(value instanceof Unknown)) return erased('not-a-class');
    // A constant and a type may share a name, and then the compiler records the constant.
    const hasValue = link
      ? this.run.modules.routeOf(link, module)?.binding
      : owner.scope.find(root.text);
    const isVariable =
      hasValue !== undefined && !hasValue.isDeclaration && value instanceof Unknown;
    if (!isVariable && (isNotAClass(entity()) || this.isAmbientType(entity()))) {
      return erased('not-a-class');
    }
    return { value: value ?? this.run.cursor.unsupported('this type', reference) };
  }

  /** Whether it is a global that the project's `.d.ts` files declare only as a type. */
  private isAmbientType(entity: Entity | undefined): boolean {
    if (entity?.kind !== 'external' || entity.specifier !== undefined) return false;
    const { project } = this.run;
    const declarations = project.declarationFiles
      .flatMap((file) => globalDeclarations(project.parse(file)))
      .filter((each) => declaredNames(each).includes(entity.name));
    return declarations.length > 0 && declarations.every(isTypeDeclaration);
  }

  private settle(work: () => Value): Value {
    return this.run.valueOf(this.run.isolated(work));
  }
}

const targetsEs5 = ({ target }: ts.CompilerOptions): boolean =>
  target !== undefined && target < ts.ScriptTarget.ES2015;

function isNotAClass(entity: Entity | undefined): boolean {
  if (entity?.kind === 'external') {
    return entity.specifier === undefined && NOT_CLASSES.has(entity.name);
  }
  return entity?.kind === 'declared' && !entity.declarations.some(ts.isClassLike);
}

/** All statements of a script, or those in a module's `declare global` blocks. */
function globalDeclarations(file: ts.SourceFile | undefined): readonly ts.Statement[] {
  if (!file || !ts.isExternalModule(file)) return file?.statements ?? [];
  return file.statements
    .filter(ts.isModuleDeclaration)
    .filter(({ flags }) => flags & ts.NodeFlags.GlobalAugmentation)
    .flatMap(({ body }) => (body && ts.isModuleBlock(body) ? [...body.statements] : []));
}
