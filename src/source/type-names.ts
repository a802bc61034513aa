import { DEFAULT_LOCAL, declaredNames, linksOf, WHOLE_MODULE, type ImportLink } from './links.js';
import type { Project } from './project.js';
import { perNode } from './syntax.js';
import ts from './typescript.cjs';

/** What a name in a type refers to. */
export type Entity =
  /** Has several declarations if a class, interface or namespace of the same name are merged. */
  | { kind: 'declared'; declarations: ts.Node[] }
  | { kind: 'module'; file: ts.SourceFile }
  /** A global has no specifier. A whole module has an empty name. */
  | { kind: 'external'; specifier?: string; name: string; node: ts.Node };

const declaresType = (node: ts.Node): boolean =>
  ts.isClassDeclaration(node) ||
  ts.isInterfaceDeclaration(node) ||
  ts.isTypeAliasDeclaration(node) ||
  ts.isEnumDeclaration(node) ||
  ts.isModuleDeclaration(node) ||
  ts.isImportEqualsDeclaration(node);

type Container = ts.SourceFile | ts.Block | ts.ModuleBlock;

const declarationsIn = perNode((container: Container): Map<string, ts.Node[]> => {
  const table = new Map<string, ts.Node[]>();
  for (const statement of container.statements) {
    if (!declaresType(statement)) continue;
    for (const name of declaredNames(statement)) {
      table.set(name, [...(table.get(name) ?? []), statement]);
    }
  }
  return table;
});

/** Follows the names in types through scopes, imports and barrels, without the type checker. */
export class TypeNames {
  constructor(
    private readonly project: Project,
    /** Whether the engine models a module, in which case its files are never read. */
    private readonly isModelled: (specifier: string) => boolean,
  ) {}

  resolve(name: ts.EntityName | ts.Expression): Entity | undefined {
    if (ts.isIdentifier(name)) return this.lookUp(name);
    if (ts.isQualifiedName(name)) return this.member(this.resolve(name.left), name.right.text);
    if (!ts.isPropertyAccessExpression(name)) return undefined;
    return this.member(this.resolve(name.expression), name.name.text);
  }

  /** Resolves a type such as `import('./file').Name`. */
  resolveImportType(node: ts.ImportTypeNode): Entity | undefined {
    const { argument, qualifier } = node;
    if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal)) return undefined;
    const link = { specifier: argument.literal.text, name: WHOLE_MODULE, typeOnly: true, node };
    const path = qualifier?.getText().split('.') ?? [];
    return path.reduce<Entity | undefined>(
      (entity, name) => this.member(entity, name),
      this.follow(link, new Set()),
    );
  }

  member(entity: Entity | undefined, name: string): Entity | undefined {
    if (!entity) return undefined;
    if (entity.kind === 'module') return this.exported(entity.file, name);
    if (entity.kind === 'external') {
      const isModule = entity.name === '' || entity.name === 'default';
      return { ...entity, name: isModule ? name : `${entity.name}.${name}` };
    }
    const declarations = entity.declarations.filter(ts.isModuleDeclaration).flatMap(({ body }) => {
      if (body && ts.isModuleBlock(body)) return declarationsIn(body).get(name) ?? [];
      return body && ts.isModuleDeclaration(body) && body.name.text === name ? [body] : [];
    });
    return declarations.length > 0 ? { kind: 'declared', declarations } : undefined;
  }

  /** A name declared in the file or imported into it. */
  local(file: ts.SourceFile, name: string, seen = new Set<string>()): Entity | undefined {
    const link = linksOf(file).imports.get(name);
    return link ? this.follow(link, seen) : this.declaredIn(file, name);
  }

  exported(file: ts.SourceFile, name: string, seen = new Set<string>()): Entity | undefined {
    const key = `${file.fileName}#${name}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const { exports, stars, assignsExports } = linksOf(file);
    const target = exports.get(name);
    if (typeof target === 'string') return this.local(file, target, seen);
    if (target) return this.follow(target, seen);
    if (assignsExports) return this.member(this.exported(file, 'default', seen), name);
    let external: Entity | undefined;
    for (const star of stars) {
      const found = this.follow({ ...star, name }, seen);
      if (found && found.kind !== 'external') return found;
      external ??= found;
    }
    return external ?? (file.isDeclarationFile ? this.declaredIn(file, name) : undefined);
  }

  /** Every declaration that is merged with this one. */
  merged(declaration: ts.Node): ts.Node[] {
    const container = declaration.parent;
    if (!isContainer(container) || !declaresType(declaration)) return [declaration];
    const [name = DEFAULT_LOCAL] = declaredNames(declaration as ts.Statement);
    return declarationsIn(container).get(name) ?? [declaration];
  }

  private lookUp(identifier: ts.Identifier): Entity {
    const name = identifier.text;
    for (let node: ts.Node | undefined = identifier.parent; node; node = node.parent) {
      const found = ts.isSourceFile(node) ? this.local(node, name) : this.inScope(node, name);
      if (found) return found;
    }
    const specifier = linksOf(identifier.getSourceFile()).imports.get(name)?.specifier;
    return { kind: 'external', specifier, name, node: identifier };
  }

  private inScope(node: ts.Node, name: string): Entity | undefined {
    const { typeParameters } = node as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
    const parameter = typeParameters?.find((candidate) => candidate.name.text === name);
    if (parameter) return { kind: 'declared', declarations: [parameter] };
    if (ts.isClassExpression(node) && node.name?.text === name) {
      return { kind: 'declared', declarations: [node] };
    }
    return isContainer(node) ? this.declaredIn(node, name) : undefined;
  }

  private declaredIn(container: Container, name: string): Entity | undefined {
    const declarations = declarationsIn(container).get(name);
    const [first] = declarations ?? [];
    if (!declarations || !first) return undefined;
    if (!ts.isImportEqualsDeclaration(first)) return { kind: 'declared', declarations };
    const alias = first.moduleReference;
    const isQualified = ts.isQualifiedName(alias) && !alias.getText().startsWith(`${name}.`);
    return isQualified ? this.resolve(alias) : undefined;
  }

  private follow(link: ImportLink, seen: Set<string>): Entity | undefined {
    const { specifier, name, node } = link;
    const path = this.isModelled(specifier)
      ? undefined
      : this.project.resolver.declarations(specifier, node.getSourceFile().fileName);
    const file = path === undefined ? undefined : this.project.parse(path);
    if (!file) {
      const module = specifier.replace(/^node:/, '');
      return { kind: 'external', specifier: module, name: name === WHOLE_MODULE ? '' : name, node };
    }
    if (name !== WHOLE_MODULE) return this.exported(file, name, seen);
    return linksOf(file).assignsExports
      ? this.exported(file, 'default', seen)
      : { kind: 'module', file };
  }
}

const isContainer = (node: ts.Node): node is Container =>
  ts.isSourceFile(node) || ts.isBlock(node) || ts.isModuleBlock(node);
