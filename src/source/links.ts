import { boundNames, hasModifier, perNode, walk } from './syntax.js';
import ts from './typescript.cjs';

/** The imported name that means the whole module: its namespace, or what `require` returns. */
export const WHOLE_MODULE = '*';
/** The local name of `export default <expression>` and of `export = <expression>`. */
export const DEFAULT_LOCAL = '*default*';

/** A name that is imported or re-exported from another module. */
export interface ImportLink {
  specifier: string;
  name: string;
  typeOnly: boolean;
  /** True for `import x = require(…)`. */
  required?: boolean;
  node: ts.Node;
}

/** What a file imports and exports. */
export interface Links {
  /** By local name. */
  imports: Map<string, ImportLink>;
  /** By exported name: a local name, or a re-export from another module. */
  exports: Map<string, string | ImportLink>;
  stars: ImportLink[];
  /** Whether it has `export =`. */
  assignsExports: boolean;
}

export const linksOf = perNode((file: ts.SourceFile): Links => {
  const links: Links = { imports: new Map(), exports: new Map(), stars: [], assignsExports: false };
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) addImport(links, statement);
    else if (ts.isImportEqualsDeclaration(statement)) addRequire(links, statement);
    else if (ts.isExportDeclaration(statement)) addExportList(links, statement);
    else if (ts.isExportAssignment(statement)) addExportAssignment(links, statement);
    else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) addExported(links, statement);
  }
  return links;
});

function specifierOf(node: ts.Expression | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}

function addImport({ imports }: Links, statement: ts.ImportDeclaration): void {
  const specifier = specifierOf(statement.moduleSpecifier);
  const clause = statement.importClause;
  if (specifier === undefined || !clause) return;
  const typeOnly = clause.phaseModifier === ts.SyntaxKind.TypeKeyword;
  const node = statement.moduleSpecifier;
  if (clause.name) imports.set(clause.name.text, { specifier, name: 'default', typeOnly, node });
  const bindings = clause.namedBindings;
  if (!bindings) return;
  if (ts.isNamespaceImport(bindings)) {
    imports.set(bindings.name.text, { specifier, name: WHOLE_MODULE, typeOnly, node });
    return;
  }
  for (const element of bindings.elements) {
    const name = (element.propertyName ?? element.name).text;
    imports.set(element.name.text, {
      specifier,
      name,
      typeOnly: typeOnly || element.isTypeOnly,
      node,
    });
  }
}

function addRequire({ imports }: Links, statement: ts.ImportEqualsDeclaration): void {
  const reference = statement.moduleReference;
  if (!ts.isExternalModuleReference(reference)) return;
  imports.set(statement.name.text, {
    specifier: specifierOf(reference.expression) ?? '',
    name: WHOLE_MODULE,
    typeOnly: statement.isTypeOnly,
    required: true,
    node: reference.expression,
  });
}

function addExportList({ exports, stars }: Links, statement: ts.ExportDeclaration): void {
  const specifier = specifierOf(statement.moduleSpecifier);
  const link = (name: string, typeOnly = false): ImportLink => ({
    specifier: specifier ?? '',
    name,
    typeOnly: typeOnly || statement.isTypeOnly,
    node: statement.moduleSpecifier ?? statement,
  });
  const clause = statement.exportClause;
  if (!clause) {
    stars.push(link(WHOLE_MODULE));
  } else if (ts.isNamespaceExport(clause)) {
    exports.set(clause.name.text, link(WHOLE_MODULE));
  } else {
    for (const element of clause.elements) {
      const name = (element.propertyName ?? element.name).text;
      const target = specifier === undefined ? name : link(name, element.isTypeOnly);
      exports.set(element.name.text, target);
    }
  }
}

function addExportAssignment(links: Links, statement: ts.ExportAssignment): void {
  const { expression } = statement;
  links.assignsExports = statement.isExportEquals === true;
  links.exports.set('default', ts.isIdentifier(expression) ? expression.text : DEFAULT_LOCAL);
}

function addExported({ exports }: Links, statement: ts.Statement): void {
  const names = declaredNames(statement);
  if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) {
    exports.set('default', names[0] ?? DEFAULT_LOCAL);
  } else {
    for (const name of names) exports.set(name, name);
  }
}

/** The names, of values or types, that a statement declares. */
export function declaredNames(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  }
  const { name } = statement as ts.DeclarationStatement;
  if (name) return ts.isIdentifier(name) ? [name.text] : [];
  return hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? [DEFAULT_LOCAL] : [];
}

/**
 * The first use of `name` as a value, even under an import alias. A class declaration or an export
 * list does not count as a use.
 */
export function valueUseOf(file: ts.SourceFile, name: string): ts.Node | undefined {
  const { imports } = linksOf(file);
  let found: ts.Node | undefined;
  walkValueIdentifiers(file, (node) => {
    const isDeclaring = ts.isClassLike(node.parent) || ts.isExportSpecifier(node.parent);
    if (!isDeclaring && [node.text, imports.get(node.text)?.name].includes(name)) found ??= node;
  });
  return found;
}

function walkValueIdentifiers(root: ts.Node, visit: (node: ts.Identifier) => void): void {
  walk(root, (node) => {
    if (ts.isIdentifier(node)) {
      const isMemberName = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
      if (!isMemberName) visit(node);
      return false;
    }
    if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ExtendsKeyword;
    if (ts.isExpressionWithTypeArguments(node)) return true;
    return (
      !ts.isTypeNode(node) && !ts.isImportDeclaration(node) && !ts.isInterfaceDeclaration(node)
    );
  });
}
