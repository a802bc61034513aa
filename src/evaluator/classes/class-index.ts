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
  /** With the names of the namespaces around it: `Outer.Inner`. */
  simpleName: string;
  /** The absolute path of the file that runs. */
  file: string;
  location: Location;
  shape: ClassShape;
  /** The names of its own members, in source order. */
  memberNames: string[];
  /** Made by a function that extends whatever class it is given. */
  isMixin: boolean;
}

/** Links classes as values with classes as types, across compiled code and its declarations. */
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
   * The class whose node begins at a position. One that a function makes is defined anew, outside
   * that function, with `parent` as its base.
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

  /** The class behind a type, where the type is a class. */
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

  /** The node that has a class's types: its own, or its twin in a declaration file. */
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

  /** First the package's own types, since those are what its users import; then the twin file. */
  private declarationFiles(file: string): string[] {
    const twin = file.replace(/\.([cm]?)jsx?$/, '.d.$1ts');
    const owner = enclosingPackage(this.run.project, file);
    const entry = owner && this.run.project.resolver.declarations(owner.name, file);
    const types = entry !== undefined && isDeclarationFile(entry) ? [entry] : [];
    const isApart = !twin.endsWith('.d.ts') && !types.includes(twin);
    const twins = this.run.project.host.isFile(twin) ? [twin] : [];
    return isApart ? [...types, ...twins] : [...twins, ...types];
  }

  private implementationOf(declarationFile: string): string | undefined {
    const twin = declarationFile.replace(/\.d\.([cm]?)ts$/, '.$1js');
    if (this.run.project.host.isFile(twin)) return twin;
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

/** Outermost first. In compiled code, a namespace is a function that is called with it. */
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

/** The name of the function that made a class by extending one of its parameters. */
function mixinOf({ node }: ClassValue): string | undefined {
  const base = extendsClauseOf(node)?.expression;
  const maker = ts.findAncestor(node, ts.isFunctionLike);
  if (!base || !maker) return undefined;
  const baseName = unwrap(base).getText();
  if (!maker.parameters.some(({ name }) => name.getText() === baseName)) return undefined;
  const named = ts.isVariableDeclaration(maker.parent) ? maker.parent : maker;
  return named.name?.getText() ?? 'mixin';
}
