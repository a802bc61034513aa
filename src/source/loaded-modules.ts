// Which imports remain after the compiler has erased those that are used only as types.
import type { Compiler } from './compiler.js';
import { isJavaScript } from './file-kinds.js';
import { declaredNames, linksOf, WHOLE_MODULE, type ImportLink } from './links.js';
import { describedTypesOf, identifiersOf, metadataReference } from './metadata-types.js';
import type { Project } from './project.js';
import { freeVariables } from './references.js';
import { hasModifier, perNode, walk } from './syntax.js';
import ts from './typescript.cjs';

/** What an imported name is declared as. `value` is also the answer if that cannot be found out. */
type Meaning = 'type' | 'const-enum' | 'enum' | 'value';

/** A statement that loads another module. */
export interface LoadedModule {
  statement: ts.Statement;
  node: ts.StringLiteral;
}

/** The specifier of an import or re-export that is not marked `type` as a whole. */
function specifierOf(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isImportDeclaration(statement)) {
    return statement.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword
      ? undefined
      : statement.moduleSpecifier;
  }
  if (ts.isExportDeclaration(statement)) {
    return statement.isTypeOnly ? undefined : statement.moduleSpecifier;
  }
  if (!ts.isImportEqualsDeclaration(statement) || statement.isTypeOnly) return undefined;
  const reference = statement.moduleReference;
  return ts.isExternalModuleReference(reference) ? reference.expression : undefined;
}

/** Every import and re-export, whether or not a compiler would keep it. */
export const declaredModules = perNode((file: ts.SourceFile): LoadedModule[] =>
  file.statements.flatMap((statement) => {
    const node = specifierOf(statement);
    return node && ts.isStringLiteral(node) ? [{ statement, node }] : [];
  }),
);

/** `import './file'`. */
export const isBare = ({ statement }: LoadedModule): boolean =>
  ts.isImportDeclaration(statement) && !statement.importClause;

/** The modules that a project file loads, in order. */
export function loadedModules(
  project: Project,
  file: ts.SourceFile,
  compiler: Compiler,
): LoadedModule[] {
  if (compiler.keepsImports || isJavaScript(file.fileName)) return declaredModules(file);
  const { imports, exports, stars } = linksOf(file);
  const kept = new Set(stars.map(({ node }) => node));
  const keep = (link: ImportLink | undefined, erased: Meaning[]): void => {
    if (!link || link.typeOnly || kept.has(link.node)) return;
    const isErased =
      compiler.seesOtherFiles && erased.length > 0 && erased.includes(meaningOf(project, link));
    if (!isErased) kept.add(link.node);
  };
  const inlined: Meaning[] = compiler.inlinesConstEnums ? ['const-enum'] : [];
  for (const name of freeVariables(file)) keep(imports.get(name), inlined);
  for (const target of exports.values()) {
    keep(typeof target === 'string' ? imports.get(target) : target, ['type', ...inlined]);
  }
  for (const type of compiler.summary.decoratorMetadata ? describedTypesIn(file) : []) {
    const reference = metadataReference(type, compiler.unwrapsNullable === true);
    // tsc records an enum as `String` or `Number`.
    if (reference) keep(linkOf(imports, reference), ['type', 'const-enum', 'enum']);
  }
  return declaredModules(file).filter((each) => isBare(each) || kept.has(each.node));
}

/** The import behind a type. For `models.User`, it is narrowed to the name `User`. */
function linkOf(
  imports: Map<string, ImportLink>,
  { typeName }: ts.TypeReferenceNode,
): ImportLink | undefined {
  const [root, member] = identifiersOf(typeName);
  const link = imports.get(root.text);
  return link?.name === WHOLE_MODULE && member ? { ...link, name: member.text } : link;
}

const describedTypesIn = perNode((file: ts.SourceFile): ts.TypeNode[] => {
  const types: ts.TypeNode[] = [];
  walk(file, (node) => {
    if (ts.isClassLike(node)) types.push(...describedTypesOf(node));
    return !ts.isTypeNode(node) && !ts.isImportDeclaration(node);
  });
  return types;
});

/** Follows a name through barrels to its declaration. It loops, since a chain can be very long. */
function meaningOf(project: Project, start: ImportLink): Meaning {
  const pending = [start];
  const seen = new Set<string>();
  let fallback: Meaning = 'type';
  for (let link = pending.pop(); link; link = pending.pop()) {
    const { specifier, name, node, typeOnly } = link;
    if (typeOnly) continue;
    const path = project.resolver.implementation(
      specifier,
      node.getSourceFile().fileName,
      'import',
    );
    const file =
      path === undefined || project.isLibrary(path) || path.endsWith('.json')
        ? undefined
        : project.parse(path);
    if (!file || name === WHOLE_MODULE || !ts.isExternalModule(file)) fallback = 'value';
    if (!file || seen.has(`${path}#${name}`)) continue;
    seen.add(`${path}#${name}`);
    const { exports, imports, stars } = linksOf(file);
    const target = exports.get(name);
    const next = typeof target === 'string' ? imports.get(target) : target;
    if (next) pending.push(next);
    else if (typeof target === 'string') return meaningOfLocal(file, target);
    else pending.push(...stars.map((star) => ({ ...star, name })).reverse());
  }
  return fallback;
}

const declarationsByName = perNode((file: ts.SourceFile): Map<string, ts.Statement[]> => {
  const byName = new Map<string, ts.Statement[]>();
  for (const statement of file.statements) {
    for (const name of declaredNames(statement)) {
      byName.set(name, [...(byName.get(name) ?? []), statement]);
    }
  }
  return byName;
});

function meaningOfLocal(file: ts.SourceFile, name: string): Meaning {
  const declarations = declarationsByName(file).get(name) ?? [];
  const values = declarations.filter((each) => !isTypeDeclaration(each));
  if (values.some(isConstEnum)) return 'const-enum';
  if (values.some(ts.isEnumDeclaration)) return 'enum';
  return declarations.length > 0 && values.length === 0 ? 'type' : 'value';
}

/** An interface, a type alias, or a namespace that holds only types. None of them emits code. */
export function isTypeDeclaration(node: ts.Node): boolean {
  if (!ts.isModuleDeclaration(node)) {
    return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  }
  const { body } = node;
  if (!body) return true;
  return ts.isModuleBlock(body)
    ? body.statements.every(isTypeDeclaration)
    : isTypeDeclaration(body);
}

export const isConstEnum = (node: ts.Node): boolean =>
  ts.isEnumDeclaration(node) && hasModifier(node, ts.SyntaxKind.ConstKeyword);
