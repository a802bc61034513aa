import type { Location } from '../model/index.js';
import type { Project } from './project.js';
import { hasModifier, isStatic, plainName, unwrap, walk } from './syntax.js';
import type { TypeReader } from './type-reader.js';
import { typeOfInitializer, typeOfValue } from './type-structure.js';
import { isGlobal, type Type, type TypeSymbol } from './types.js';
import ts from './typescript.cjs';

/** A parameter or a field. */
export interface Slot {
  name: string;
  /** Absent if there is no type annotation and none can be inferred from the initialiser. */
  type?: Type;
  /** The type that TypeScript infers from its initialiser, where `type` is absent. */
  inferred?: Type;
  /** Marked with `?`, typed with `undefined` or `null`, or given a default. */
  optional: boolean;
  rest: boolean;
  location: Location;
}

export interface MethodShape {
  parameters: Slot[];
  /**
   * The declared return type, or else one inferred from statements such as `return new Clock()`.
   */
  returnType?: Type;
  /** Whether it is `async`, or is declared to return a promise. */
  isAsync: boolean;
  location: Location;
}

/** Reads the types of a class's members from its declaration. */
export class ClassShape {
  constructor(
    private readonly project: Project,
    private readonly types: TypeReader,
    private readonly node: ts.ClassLikeDeclaration,
    readonly symbol: TypeSymbol,
  ) {}

  get isAbstract(): boolean {
    return hasModifier(this.node, ts.SyntaxKind.AbstractKeyword);
  }

  /** Returns `undefined` if the class inherits its constructor. */
  constructorParameters(): Slot[] | undefined {
    const constructor = implementation(this.node.members.filter(ts.isConstructorDeclaration));
    return constructor && this.parameters(constructor);
  }

  method(name: string, onClass = false): MethodShape | undefined {
    const node = implementation(this.members(name, onClass).filter(isCallable));
    if (!node) return undefined;
    const location = this.project.locate(node.name);
    const returnType = this.returnType(node);
    const isAsync =
      hasModifier(node, ts.SyntaxKind.AsyncKeyword) || isGlobal(returnType, 'Promise');
    return { parameters: this.parameters(node), returnType, isAsync, location };
  }

  /** The calls that a method makes to its own class, as `this.name()` or `TheClass.name()`. */
  ownCalls(name: string, onClass: boolean): { name: string; location: Location }[] {
    const method = implementation(this.members(name, onClass).filter(isCallable));
    const calls: { name: string; location: Location }[] = [];
    if (!method) return calls;
    walk(method, (node) => {
      const callee = ts.isCallExpression(node) ? node.expression : undefined;
      const isOwn =
        callee &&
        ts.isPropertyAccessExpression(callee) &&
        ['this', this.node.name?.text].includes(callee.expression.getText());
      if (isOwn) calls.push({ name: callee.name.text, location: this.project.locate(callee) });
      // Skip nested classes and functions other than arrows: they have a different `this`.
      return (
        node === method ||
        ts.isArrowFunction(node) ||
        !(ts.isFunctionLike(node) || ts.isClassLike(node))
      );
    });
    return calls;
  }

  field(name: string): Slot | undefined {
    const members = this.members(name, false);
    const setter = members.find(ts.isSetAccessorDeclaration)?.parameters[0];
    const node = members.find(ts.isPropertyDeclaration) ?? setter ?? this.parameterProperty(name);
    return node && { ...this.slot(node), name };
  }

  private members(name: string, onClass: boolean): ts.ClassElement[] {
    return this.node.members.filter(
      (member) => plainName(member.name) === name && isStatic(member) === onClass,
    );
  }

  private parameterProperty(name: string): ts.ParameterDeclaration | undefined {
    return this.node.members
      .filter(ts.isConstructorDeclaration)
      .flatMap((constructor) => [...constructor.parameters])
      .find((node) => node.name.getText() === name && node.modifiers !== undefined);
  }

  private parameters(node: ts.SignatureDeclaration): Slot[] {
    return node.parameters
      .filter((parameter) => parameter.name.getText() !== 'this')
      .map((parameter) => this.slot(parameter));
  }

  private slot(node: ts.ParameterDeclaration | ts.PropertyDeclaration): Slot {
    const isParameter = ts.isParameter(node);
    const optional =
      node.questionToken !== undefined ||
      (isParameter && node.initializer !== undefined) ||
      (node.type !== undefined && this.types.admitsAbsence(node.type));
    return {
      name: ts.isIdentifier(node.name) ? node.name.text : node.name.getText(),
      type: node.type ? this.types.read(node.type) : typeOfValue(this.types, node.initializer),
      inferred: typeOfInitializer(this.project, this.types, node.initializer),
      optional,
      rest: isParameter && node.dotDotDotToken !== undefined,
      location: this.project.locate(node.name),
    };
  }

  private returnType(node: ts.MethodDeclaration | ts.SetAccessorDeclaration): Type | undefined {
    if (node.type) return this.types.read(node.type);
    const returned: (ts.Expression | undefined)[] = [];
    const locals = new Map<string, ts.VariableDeclaration>();
    walk(node, (inner) => {
      if (ts.isReturnStatement(inner)) returned.push(inner.expression);
      if (ts.isVariableDeclaration(inner)) locals.set(inner.name.getText(), inner);
      return inner === node || !ts.isFunctionLike(inner);
    });
    const [first, ...others] = returned.flatMap(branchesOf).map((expression) => {
      const local = expression && ts.isIdentifier(expression) && locals.get(expression.text);
      if (!local) return typeOfValue(this.types, expression);
      return local.type ? this.types.read(local.type) : typeOfValue(this.types, local.initializer);
    });
    const symbolOf = (type?: Type): unknown => (type?.kind === 'nominal' ? type.symbol : type);
    return others.every((type) => symbolOf(type) === symbolOf(first)) ? first : undefined;
  }
}

const isCallable = (node: ts.Node): node is ts.MethodDeclaration | ts.SetAccessorDeclaration =>
  ts.isMethodDeclaration(node) || ts.isSetAccessorDeclaration(node);

/** The overload that has a body, or else the first: a declaration file has no bodies. */
function implementation<T extends { body?: ts.Node }>(overloads: T[]): T | undefined {
  return overloads.find(({ body }) => body) ?? overloads[0];
}

function branchesOf(expression: ts.Expression | undefined): (ts.Expression | undefined)[] {
  const node = expression && unwrap(expression);
  if (!node || !ts.isConditionalExpression(node)) return [node];
  return [...branchesOf(node.whenTrue), ...branchesOf(node.whenFalse)];
}
