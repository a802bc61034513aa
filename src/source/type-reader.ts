import type { UnknownCause } from '../model/index.js';
import { isNullOrUndefined } from './metadata-types.js';
import type { Project } from './project.js';
import { excerpt, extendsClauseOf, unwrap } from './syntax.js';
import { TypeNames, type Entity } from './type-names.js';
import { readStructure } from './type-structure.js';
import { ANY, bind, nominal, structureOf, substitute } from './types.js';
import type { Type, TypeSymbol, TypeVariable } from './types.js';
import ts from './typescript.cjs';

const KEYWORDS = new Map([
  [ts.SyntaxKind.StringKeyword, 'string'],
  [ts.SyntaxKind.NumberKeyword, 'number'],
  [ts.SyntaxKind.BooleanKeyword, 'boolean'],
  [ts.SyntaxKind.BigIntKeyword, 'bigint'],
  [ts.SyntaxKind.SymbolKeyword, 'symbol'],
]);
const TOP_TYPES = new Set([
  ts.SyntaxKind.AnyKeyword,
  ts.SyntaxKind.UnknownKeyword,
  ts.SyntaxKind.ObjectKeyword,
]);
const MUTABLE_EQUIVALENTS = new Map([
  ['ReadonlyArray', 'Array'],
  ['ReadonlyMap', 'Map'],
  ['ReadonlySet', 'Set'],
]);
/** Built-in utility types, whose result has no name to match by. */
const TYPE_FUNCTIONS = new Set(
  'Awaited Exclude Extract InstanceType Omit Parameters Partial Pick Required ReturnType'.split(
    ' ',
  ),
);
const SAME_FIELDS = new Set(['Partial', 'Required']);
const SAME_AS_ARGUMENT = new Set(['Readonly', 'NonNullable']);

export interface TypeReaderHooks {
  isModelled(specifier: string): boolean;
  /** The ancestors of a class with a computed base, such as a mixin. This needs the evaluator. */
  computedAncestors(symbol: TypeSymbol): TypeSymbol[];
}

/** Turns type syntax into nominal types. */
export class TypeReader {
  readonly names: TypeNames;
  private readonly symbols = new Map<ts.Node | string, TypeSymbol>();
  private readonly declarations = new Map<TypeSymbol, ts.Node>();
  private readonly variables = new Map<ts.Node, TypeVariable>();
  private readonly expanding = new Set<ts.Node>();

  constructor(
    private readonly project: Project,
    private readonly hooks: TypeReaderHooks,
  ) {
    this.names = new TypeNames(project, hooks.isModelled);
  }

  read(node: ts.TypeNode): Type {
    const keyword = KEYWORDS.get(node.kind);
    if (keyword) return this.global(keyword);
    if (TOP_TYPES.has(node.kind)) return ANY;
    if (ts.isParenthesizedTypeNode(node)) return this.read(node.type);
    if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) {
      return this.read(node.type);
    }
    if (ts.isArrayTypeNode(node)) return this.global('Array', [this.read(node.elementType)]);
    if (ts.isIntersectionTypeNode(node)) {
      return { kind: 'intersection', parts: node.types.map((part) => this.read(part)) };
    }
    if (ts.isUnionTypeNode(node)) {
      const [only, ...others] = node.types.filter((part) => !isNullOrUndefined(part));
      if (only && others.length === 0) return this.read(only);
    }
    if (ts.isTypeReferenceNode(node)) return this.named(this.names.resolve(node.typeName), node);
    if (ts.isImportTypeNode(node)) return this.named(this.names.resolveImportType(node), node);
    return {
      kind: 'unnamed',
      text: excerpt(node),
      structure: () => readStructure(this.project, this, node),
    };
  }

  /** The type named after `extends`, `implements` or `new`. */
  readExpression(node: ts.ExpressionWithTypeArguments | ts.NewExpression): Type {
    return this.named(this.names.resolve(unwrap(node.expression)), node);
  }

  /** The enum that an expression names, if it names one. */
  enumNamed(node: ts.Expression): Type | undefined {
    const entity = this.names.resolve(node);
    const declaration =
      entity?.kind === 'declared' && entity.declarations.find(ts.isEnumDeclaration);
    return declaration ? nominal(this.symbolOf(declaration)) : undefined;
  }

  /** Whether a type is a union with `undefined` or `null`, directly or through an alias. */
  admitsAbsence(node: ts.TypeNode, depth = 0): boolean {
    if (ts.isUnionTypeNode(node)) return node.types.some(isNullOrUndefined);
    if (!ts.isTypeReferenceNode(node) || depth > 10) return false;
    const entity = this.names.resolve(node.typeName);
    const alias =
      entity?.kind === 'declared' && entity.declarations.find(ts.isTypeAliasDeclaration);
    return alias ? this.admitsAbsence(alias.type, depth + 1) : false;
  }

  global(name: string, typeArguments: Type[] = []): Type {
    return nominal(this.external(name), typeArguments);
  }

  symbolOf(declaration: ts.Node, fallbackName = 'default'): TypeSymbol {
    const merged = this.names.merged(declaration).filter((node) => !ts.isModuleDeclaration(node));
    const main = merged.find(ts.isClassLike) ?? merged[0] ?? declaration;
    let symbol = this.symbols.get(main);
    if (symbol) return symbol;
    const { name, typeParameters = [] } = main as ts.ClassLikeDeclaration;
    const file = main.getSourceFile().fileName;
    let supertypes: Type[] | undefined;
    const created: TypeSymbol = (symbol = {
      name: name?.text ?? fallbackName,
      origin: this.project.isLibrary(file) ? 'library' : 'project',
      file,
      location: this.project.locate(name ?? main),
      typeParameters: [...typeParameters].map((parameter) => this.variable(parameter)),
      supertypes: () => (supertypes ??= merged.flatMap((node) => this.heritage(node, created))),
      structure: () => readStructure(this.project, this, main),
    });
    this.symbols.set(main, symbol);
    this.declarations.set(symbol, main);
    return symbol;
  }

  declarationOf(symbol: TypeSymbol): ts.Node | undefined {
    return this.declarations.get(symbol);
  }

  private heritage(node: ts.Node, symbol: TypeSymbol): Type[] {
    if (!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node)) return [];
    const written = (node.heritageClauses ?? []).flatMap((clause) => [...clause.types]);
    const base = ts.isClassLike(node) ? extendsClauseOf(node) : undefined;
    return written.flatMap((parent) => {
      const type = this.readExpression(parent);
      const isNamed =
        type.kind === 'nominal' &&
        (type.symbol.origin !== 'external' || type.symbol.name in globalThis);
      if (parent !== base || isNamed) return [type];
      const ancestors = this.hooks.computedAncestors(symbol);
      return ancestors.length > 0 ? ancestors.map((ancestor) => nominal(ancestor)) : [type];
    });
  }

  private named(
    entity: Entity | undefined,
    node: ts.Node & { typeArguments?: readonly ts.TypeNode[] },
  ): Type {
    const unnamed = { kind: 'unnamed', text: excerpt(node) } as const;
    if (!entity || entity.kind === 'module') return unnamed;
    const typeArguments = (node.typeArguments ?? []).map((argument) => this.read(argument));
    if (entity.kind === 'external') {
      const { name, specifier } = entity;
      if (specifier !== undefined) {
        return nominal(this.external(name, specifier, entity.node), typeArguments);
      }
      if (name === 'Object') return ANY;
      if (SAME_AS_ARGUMENT.has(name)) return typeArguments[0] ?? unnamed;
      if (SAME_FIELDS.has(name)) {
        return { ...unnamed, structure: () => structureOf(typeArguments[0]) };
      }
      if (TYPE_FUNCTIONS.has(name)) return unnamed;
      return this.global(MUTABLE_EQUIVALENTS.get(name) ?? name, typeArguments);
    }
    const declaration = entity.declarations.find((each) => !ts.isModuleDeclaration(each));
    if (!declaration) return unnamed;
    if (ts.isTypeParameterDeclaration(declaration)) return this.variable(declaration);
    const symbol = this.symbolOf(declaration);
    const complete = this.withDefaults(declaration, symbol, typeArguments);
    if (!ts.isTypeAliasDeclaration(declaration)) return nominal(symbol, complete);
    const aliased = this.guarded(declaration, () => this.read(declaration.type));
    // A structural type, such as a function type, has no name of its own, so use the alias's.
    if (!aliased || aliased.kind === 'unnamed') return nominal(symbol, complete);
    return substitute(aliased, bind(symbol.typeParameters, complete));
  }

  private withDefaults(declaration: ts.Node, symbol: TypeSymbol, given: Type[]): Type[] {
    const complete = [...given];
    const { typeParameters = [] } = declaration as ts.ClassLikeDeclaration;
    for (const parameter of [...typeParameters].slice(given.length)) {
      const written = parameter.default;
      const type = written && this.guarded(parameter, () => this.read(written));
      if (!type) break;
      complete.push(substitute(type, bind(symbol.typeParameters, complete)));
    }
    return complete;
  }

  /** Prevents infinite recursion: returns `undefined` if `node` is already being read. */
  private guarded(node: ts.Node, read: () => Type): Type | undefined {
    if (this.expanding.has(node)) return undefined;
    this.expanding.add(node);
    try {
      return read();
    } finally {
      this.expanding.delete(node);
    }
  }

  private variable(node: ts.TypeParameterDeclaration): TypeVariable {
    let variable = this.variables.get(node);
    if (!variable) {
      const bound = (): Type | undefined => node.constraint && this.read(node.constraint);
      variable = { kind: 'variable', name: node.name.text, bound };
      this.variables.set(node, variable);
    }
    return variable;
  }

  private external(name: string, specifier?: string, node?: ts.Node): TypeSymbol {
    const key = `${specifier ?? ''}#${name}`;
    let symbol = this.symbols.get(key);
    if (!symbol) {
      const isUnresolved = specifier !== undefined && !this.hooks.isModelled(specifier);
      const unknown: UnknownCause | undefined = isUnresolved
        ? {
            reason: 'unresolved-type',
            message: `the declaration of ${name} in '${specifier}' is not available`,
            location: node && this.project.locate(node),
          }
        : undefined;
      const supertypes = (): Type[] => [];
      symbol = { name, origin: 'external', specifier, typeParameters: [], supertypes, unknown };
      this.symbols.set(key, symbol);
    }
    return symbol;
  }
}
