import type { Location } from '../../model/index.js';
import { ClassShape } from '../../source/class-shape.js';
import { isDeclarationFile, isJavaScript } from '../../source/file-kinds.js';
import { declaredNames, DEFAULT_LOCAL } from '../../source/links.js';
import { enclosingPackage } from '../../source/packages.js';
import { extendsClauseOf, plainName, unwrap, walk } from '../../source/syntax.js';
import type { Entity } from '../../source/type-names.js';
import { TypeReader } from '../../source/type-reader.js';
import type { TypeSymbol } from '../../source/types.js';
import ts from '../../source/typescript.cjs';
import type { ModuleRecord } from '../modules/module-record.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { ClassValue, ObjectValue, Unknown, type Value } from '../values/index.js';
import { defineClass } from './classes.js';

/** Where a class is declared, and what its declaration says. */
export interface ClassDescription {
  /** The class name, prefixed with any enclosing namespaces: `Outer.Inner`. */
  simpleName: string;
  /** The absolute path of the implementation file, not its declaration file. */
  file: string;
  location: Location;
  shape: ClassShape;
  /** The names of its own members, in source order. */
  memberNames: string[];
  /** Whether a function created the class by extending one of its parameters. */
  isMixin: boolean;
}

/** Maps class values to their types and back, including between `.js` and `.d.ts` files. */
export class ClassIndex {
  readonly types: TypeReader;

  constructor(private readonly run: Run) {
    this.types = new TypeReader(run.project, {
      isModelled: (specifier) =>
        !run.options.readsDeclarations && run.options.isModelled(specifier),
      computedAncestors: (symbol) => this.computedAncestors(symbol),
    });
  }

  /** The classes that a file declares, exported or not, in order. */
  classesIn(file: string): (ClassValue | Unknown)[] {
    const record = this.load(file);
    if (!record) return [];
    const names = record.tree.statements.filter(mayDeclareClass).flatMap(declaredNames);
    const declared = [...new Set(names)].flatMap((name): (ClassValue | Unknown)[] => {
      const value = this.read(() => record.scope.bindings.get(name)?.value);
      if (value instanceof Unknown) return declaresClass(record.tree, name) ? [value] : [];
      const isOwn = value instanceof ClassValue && value.scope.module === record && !mixinOf(value);
      return isOwn ? [value, ...this.nestedIn(value)] : [];
    });
    const position = (value: ClassValue | Unknown): number =>
      value instanceof ClassValue ? value.node.pos : Infinity;
    const all = new Set([...declared, ...record.namespacedClasses]);
    return [...all].sort((a, b) => position(a) - position(b));
  }

  /** The classes of the namespace that is merged with a class. */
  nestedIn(outer: ClassValue): ClassValue[] {
    const { module } = outer.scope;
    if (!isJavaScript(module.file)) return outer.nested;
    return outer
      .contents()
      .filter(
        (inner): inner is ClassValue =>
          inner instanceof ClassValue &&
          inner.scope.module === module &&
          namespacesAround(inner.node).at(-1) === outer.name,
      );
  }

  /** The class at `Outer.Inner` in a file, whether it is exported or not. */
  classNamed(file: string, path: string): Value {
    const record = this.load(file);
    const [first = '', ...rest] = path.split('.');
    if (!record) return this.run.modules.exportsOf(file);
    const found = this.read(() => {
      const start = record.scope.bindings.get(first)?.value ?? get(this.run, record.exports, first);
      return rest.reduce((outer, name) => outer && get(this.run, outer, name), start);
    });
    return found ?? record.namespacedClasses.find((each) => this.simpleName(each) === path);
  }

  /**
   * The class whose node starts at a position. A class that is declared inside a function is
   * defined afresh at module level, with `parent` as its base class.
   */
  classAt(
    file: string,
    position: number,
    parent: () => ClassValue | undefined,
  ): ClassValue | undefined {
    const declared = this.classesIn(file).find(
      (each) => each instanceof ClassValue && each.node.pos === position,
    );
    const record = this.load(file);
    if (declared instanceof ClassValue || !record) return declared as ClassValue | undefined;
    let created: ClassValue | undefined;
    walk(record.tree, (node) => {
      if (node.pos > position || node.end <= position) return false;
      if (node.pos !== position || !ts.isClassLike(node)) return true;
      const scope = record.scope.child();
      const base = extendsClauseOf(node)?.expression;
      const known = base && parent();
      if (known && ts.isIdentifier(unwrap(base))) scope.declare(unwrap(base).getText(), known);
      this.run.isolated(() =>
        defineClass(this.run, node, scope, 'anonymous', (value) => (created = value)),
      );
      return false;
    });
    return created;
  }

  describe(value: ClassValue): ClassDescription {
    const { node, scope } = value;
    const declaration = this.declarationOf(value);
    const simpleName = this.simpleName(value);
    const symbol = this.types.symbolOf(declaration, simpleName);
    return {
      simpleName,
      file: scope.module.file,
      location: this.run.project.locate(node.name ?? node),
      shape: new ClassShape(this.run.project, this.types, declaration, symbol),
      memberNames: node.members.flatMap(({ name }) => plainName(name) ?? []),
      isMixin: mixinOf(value) !== undefined,
    };
  }

  /** The class value for a type, if the type is a class. */
  valueOf(symbol: TypeSymbol): ClassValue | undefined {
    const declaration = this.types.declarationOf(symbol);
    if (!declaration || !ts.isClassDeclaration(declaration) || !symbol.file) return undefined;
    const path = [...namespacesAround(declaration), declaration.name?.text ?? DEFAULT_LOCAL];
    const file = isDeclarationFile(symbol.file) ? this.implementationOf(symbol.file) : symbol.file;
    const value = file === undefined ? undefined : this.classNamed(file, path.join('.'));
    return value instanceof ClassValue ? value : undefined;
  }

  /** Whether a module exports a type of this name, such as an interface. */
  exportsType(file: string, name: string): boolean {
    return (isJavaScript(file) ? this.declarationFiles(file) : [file]).some((path) => {
      const tree = this.run.project.parse(path);
      return tree && this.types.names.exported(tree, name)?.kind === 'declared';
    });
  }

  private simpleName(value: ClassValue): string {
    return mixinOf(value) ?? [...namespacesAround(value.node), value.name].join('.');
  }

  /** The node that carries a class's types: its own, or its counterpart in a declaration file. */
  private declarationOf(value: ClassValue): ts.ClassLikeDeclaration {
    const { file } = value.scope.module;
    if (!isJavaScript(file)) return value.node;
    const { names } = this.types;
    const [first = '', ...rest] = this.simpleName(value).split('.');
    for (const path of this.declarationFiles(file)) {
      const tree = this.run.project.parse(path);
      const start = tree && (names.local(tree, first) ?? names.exported(tree, first));
      const entity = rest.reduce<Entity | undefined>(
        (outer, name) => names.member(outer, name),
        start,
      );
      const found = entity?.kind === 'declared' && entity.declarations.find(ts.isClassDeclaration);
      if (found) return found;
    }
    return value.node;
  }

  /**
   * The declaration files to search for a JavaScript file's types. A sibling `.d.ts` comes before
   * the package's types entry. A sibling `.d.mts` or `.d.cts` comes after it, because the entry is
   * what the package's users import.
   */
  private declarationFiles(file: string): string[] {
    const sibling = file.replace(/\.([cm]?)jsx?$/, '.d.$1ts');
    const owner = enclosingPackage(this.run.project, file);
    const entry = owner && this.run.project.resolver.declarations(owner.name, file);
    const types = entry !== undefined && isDeclarationFile(entry) ? [entry] : [];
    const prefersEntry = !sibling.endsWith('.d.ts') && !types.includes(sibling);
    const siblings = this.run.project.host.isFile(sibling) ? [sibling] : [];
    return prefersEntry ? [...types, ...siblings] : [...siblings, ...types];
  }

  private implementationOf(declarationFile: string): string | undefined {
    const sibling = declarationFile.replace(/\.d\.([cm]?)ts$/, '.$1js');
    if (this.run.project.host.isFile(sibling)) return sibling;
    const owner = enclosingPackage(this.run.project, declarationFile);
    return owner && this.run.project.resolver.implementation(owner.name, declarationFile, 'import');
  }

  private computedAncestors(symbol: TypeSymbol): TypeSymbol[] {
    const ancestors: TypeSymbol[] = [];
    let parent = this.valueOf(symbol)?.parent;
    for (; parent instanceof ClassValue; parent = parent.parent) {
      ancestors.push(this.describe(parent).shape.symbol);
    }
    return ancestors;
  }

  private load(file: string): ModuleRecord | undefined {
    return this.run.modules.load(file);
  }

  private read(work: () => Value): Value {
    const value = this.run.valueOf(this.run.isolated(work));
    return value instanceof ObjectValue || value instanceof Unknown ? value : undefined;
  }
}

function mayDeclareClass(statement: ts.Statement): boolean {
  if (ts.isClassDeclaration(statement)) return true;
  if (!ts.isVariableStatement(statement)) return false;
  return statement.declarationList.declarations.some(({ initializer }) => {
    if (!initializer) return false;
    if (ts.isClassExpression(unwrap(initializer))) return true;
    return (
      isJavaScript(statement.getSourceFile().fileName) && /\bclass\b/.test(initializer.getText())
    );
  });
}

const declaresClass = (tree: ts.SourceFile, name: string): boolean =>
  tree.statements.some((node) => ts.isClassDeclaration(node) && node.name?.text === name);

/**
 * The namespaces that enclose a node, outermost first. In compiled code, a namespace looks like
 * `(function (Name) {…})(Name || (Name = {}))`.
 */
function namespacesAround(node: ts.Node): string[] {
  const names: string[] = [];
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (ts.isModuleDeclaration(outer)) names.unshift(outer.name.text);
    if (!ts.isCallExpression(outer) || !ts.isFunctionExpression(unwrap(outer.expression))) continue;
    const merged = /^(?:\w+ = )?(?:\w+\.)?(\w+) \|\| \(/.exec(outer.arguments[0]?.getText() ?? '');
    if (merged?.[1]) names.unshift(merged[1]);
  }
  return names;
}

/** If a function created the class by extending one of its parameters, that function's name. */
function mixinOf({ node }: ClassValue): string | undefined {
  const base = extendsClauseOf(node)?.expression;
  const factory = ts.findAncestor(node, ts.isFunctionLike);
  if (!base || !factory) return undefined;
  const baseName = unwrap(base).getText();
  if (!factory.parameters.some(({ name }) => name.getText() === baseName)) return undefined;
  const named = ts.isVariableDeclaration(factory.parent) ? factory.parent : factory;
  return named.name?.getText() ?? 'mixin';
}
