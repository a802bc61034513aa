// Works out which imports remain after the compiler erases those that are used only as types.
import {
  declaredNames,
  linksOf,
  valueIdentifiers,
  WHOLE_MODULE,
  type ImportLink,
} from './links.js';
import type { Project } from './project.js';
import { hasModifier, perNode, walk } from './syntax.js';
import ts from './typescript.cjs';

export interface LoadedModule {
  node: ts.StringLiteral;
  /** True for a side-effect import: `import './file'`. */
  bare: boolean;
}

const importsUsedAsValues = perNode((file: ts.SourceFile): ImportLink[] => {
  const names = valueIdentifiers(file);
  return [...linksOf(file).imports].filter(([name]) => names.has(name)).map(([, link]) => link);
});

/** The modules that a file loads, in order. */
export function loadedModules(project: Project, file: ts.SourceFile): LoadedModule[] {
  const { imports, exports, stars } = linksOf(file);
  const kept = new Set(stars.filter(({ typeOnly }) => !typeOnly).map(({ node }) => node));
  const keep = (link: ImportLink | undefined, needsValue: boolean): void => {
    if (!link || link.typeOnly || kept.has(link.node)) return;
    if (!needsValue || isValue(project, link)) kept.add(link.node);
  };
  for (const link of importsUsedAsValues(file)) keep(link, false);
  for (const target of exports.values()) {
    keep(typeof target === 'string' ? undefined : target, true);
  }
  const options = project.optionsFor(file.fileName);
  if (options.emitDecoratorMetadata) {
    for (const name of namesInMetadata(file)) keep(imports.get(name), true);
  }
  return file.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const node = statement.moduleSpecifier;
    if (!node || !ts.isStringLiteral(node)) return [];
    const isImport = ts.isImportDeclaration(statement);
    const bare = isImport && !statement.importClause;
    const isVerbatim =
      options.verbatimModuleSyntax === true &&
      (isImport ? statement.importClause?.phaseModifier === undefined : !statement.isTypeOnly);
    return bare || isVerbatim || kept.has(node) ? [{ node, bare }] : [];
  });
}

/** A file's side-effect imports, such as `import './file'`. */
export function bareImports(file: ts.SourceFile): LoadedModule[] {
  return file.statements
    .filter(ts.isImportDeclaration)
    .filter(({ importClause }) => !importClause)
    .map(({ moduleSpecifier }) => ({ node: moduleSpecifier as ts.StringLiteral, bare: true }));
}

/** Whether an imported name exists at run time. Assumed true for libraries and unreadable files. */
function isValue(project: Project, link: ImportLink, seen = new Set<string>()): boolean {
  const path = project.resolver.implementation(
    link.specifier,
    link.node.getSourceFile().fileName,
    'import',
  );
  const file = path === undefined || project.isLibrary(path) ? undefined : project.parse(path);
  if (!file || link.name === WHOLE_MODULE) return true;
  const key = `${path}#${link.name}`;
  if (seen.has(key)) return false;
  seen.add(key);
  const { exports, imports, stars } = linksOf(file);
  const target = exports.get(link.name);
  if (target === undefined) {
    return stars.some(
      (star) => !star.typeOnly && isValue(project, { ...star, name: link.name }, seen),
    );
  }
  const next = typeof target === 'string' ? imports.get(target) : target;
  if (next) return !next.typeOnly && isValue(project, next, seen);
  const declarations = file.statements.filter((each) =>
    declaredNames(each).includes(target as string),
  );
  return declarations.length === 0 || !declarations.every(isErased);
}

export const isErased = (node: ts.Node): boolean =>
  ts.isInterfaceDeclaration(node) ||
  ts.isTypeAliasDeclaration(node) ||
  (ts.isEnumDeclaration(node) && hasModifier(node, ts.SyntaxKind.ConstKeyword));

export const isDecorated = (node: ts.Node): boolean =>
  ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;

/** The type that decorator metadata describes: for a rest parameter, that of its elements. */
export function describedType(
  node: ts.ParameterDeclaration | ts.PropertyDeclaration,
): ts.TypeNode | undefined {
  const { type } = node;
  const isRest = ts.isParameter(node) && node.dotDotDotToken !== undefined;
  return isRest && type && ts.isArrayTypeNode(type) ? type.elementType : type;
}

/**
 * The type reference that decorator metadata emits for a type, if any. `Clock | null` emits `Clock`
 * only without `strictNullChecks`.
 */
export function metadataReference(
  type: ts.TypeNode | undefined,
  strictNulls: boolean,
): ts.TypeReferenceNode | undefined {
  if (!type) return undefined;
  if (ts.isParenthesizedTypeNode(type)) return metadataReference(type.type, strictNulls);
  if (!ts.isUnionTypeNode(type)) return ts.isTypeReferenceNode(type) ? type : undefined;
  const parts = type.types.filter(
    (part) => strictNulls || !/^(null|undefined)$/.test(part.getText()),
  );
  return parts.length === 1 ? metadataReference(parts[0], strictNulls) : undefined;
}

/** The names that `emitDecoratorMetadata` turns into value references: `db` for `db.Client`. */
const namesInMetadata = perNode((file: ts.SourceFile): string[] => {
  const types: (ts.TypeNode | undefined)[] = [];
  walk(file, (node) => {
    if (!ts.isClassElement(node)) return !ts.isTypeNode(node) && !ts.isImportDeclaration(node);
    const { parameters = [], type } = node as Partial<ts.MethodDeclaration>;
    const holder = ts.isConstructorDeclaration(node) ? node.parent : node;
    if (isDecorated(holder) || [...parameters].some(isDecorated)) {
      types.push(type, ...[...parameters].map(describedType));
    }
    return false;
  });
  return types.flatMap(
    (type) => metadataReference(type, false)?.typeName.getText().split('.')[0] ?? [],
  );
});
