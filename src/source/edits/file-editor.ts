// Edits one file, and keeps its imports in step with the names that the edits add and remove.
import { linksOf, WHOLE_MODULE } from '../links.js';
import type { Project } from '../project.js';
import { walk } from '../syntax.js';
import ts from '../typescript.cjs';
import { ListEdit, type List } from './lists.js';
import { declares, isSameOrigin, originOf, type Origin } from './origins.js';
import { resolveImport, specifierFor } from './specifiers.js';
import { FileText, required, type Splice } from './text.js';

export class FileEditor {
  readonly file: FileText;
  private readonly imports: ts.ImportDeclaration[];
  private readonly lists = new Map<List, ListEdit>();
  /** The local names that new code uses, by origin. */
  private readonly named = new Map<string, string>();
  private readonly newImports = new Map<string, string[]>();
  private readonly newStatements: string[] = [];
  /** Imported names that have lost a use. */
  private readonly released = new Set<string>();

  constructor(
    readonly project: Project,
    readonly tree: ts.SourceFile,
  ) {
    this.file = new FileText(tree);
    this.imports = tree.statements.filter(ts.isImportDeclaration);
  }

  list(list: List): ListEdit {
    const edit = this.lists.get(list) ?? new ListEdit(this.file, list);
    this.lists.set(list, edit);
    return edit;
  }

  quoted(text: string): string {
    const quote = this.imports[0]?.moduleSpecifier.getText().startsWith('"') ? '"' : "'";
    return quote + JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'") + quote;
  }

  /** The name under which this file can use a value. It is imported if necessary. */
  nameFor(origin: Origin, preferred: string): string {
    const key = `${origin.module}#${origin.name}`;
    const local = this.named.get(key) ?? this.existing(origin) ?? this.addImport(origin, preferred);
    this.named.set(key, local);
    return local;
  }

  /** Notes that new code uses a name that the file already has. */
  keep(local: string): void {
    this.named.set(local, local);
  }

  /** Notes that the names in a node may no longer be used. */
  release(node: ts.Node): void {
    walk(node, (each) => void (ts.isIdentifier(each) && this.released.add(each.text)));
  }

  importAsValue(local: string): void {
    const { specifier, clause, names } = this.importOf(local);
    if (specifier?.isTypeOnly) {
      const name = specifier.propertyName ?? specifier.name;
      return this.file.splice(specifier.getStart(), name.getStart(), '');
    }
    const first = required(clause.name ?? clause.namedBindings);
    this.file.splice(clause.getStart(), first.getStart(), '');
    for (const other of names.filter((each) => each !== specifier)) {
      this.file.insert(other.getStart(), 'type ');
    }
  }

  /** Imports a name from the file that declares it, instead of from where it is imported now. */
  importDirectly(local: string): void {
    const origin = required(originOf(this.project, this.tree, local));
    const { specifier, names, clause } = this.importOf(local);
    this.list(names).removed.add(required(specifier));
    this.writeImport(origin, local, specifier?.isTypeOnly ? 'type ' : '', clause);
  }

  finish(): Splice[] {
    const importLists = new Set<List>(this.imports.map(namesOf));
    for (const [list, edit] of this.lists) if (!importLists.has(list)) edit.apply();
    this.removeUnused();
    const statements = [
      ...[...this.newImports].map(([from, names]) => this.statement(this.braced(names), from)),
      ...this.newStatements,
    ].join(this.file.newline);
    const emptied = this.imports.filter((each) => this.isEmptied(each));
    for (const each of this.imports) {
      if (!emptied.includes(each)) this.lists.get(namesOf(each))?.apply();
    }
    const replaced = statements ? emptied.pop() : undefined;
    if (replaced) this.file.replace(replaced, statements);
    else if (statements) this.insertStatements(statements);
    for (const each of emptied) this.file.remove(each.getStart(), each.end);
    return this.file.splices;
  }

  private existing(origin: Origin): string | undefined {
    const { imports, exports } = linksOf(this.tree);
    if (origin.module === this.tree.fileName) return String(exports.get(origin.name));
    const found = [...imports].find(([local]) =>
      isSameOrigin(originOf(this.project, this.tree, local), origin),
    );
    if (found?.[1].typeOnly) this.importAsValue(found[0]);
    return found?.[0];
  }

  private addImport(origin: Origin, preferred: string): string {
    let local = preferred;
    for (let number = 2; declares(this.tree, local); number += 1) local = `${preferred}${number}`;
    this.writeImport(origin, local, '');
    return local;
  }

  private writeImport(origin: Origin, local: string, modifier: string, avoided?: ts.Node): void {
    const { project, tree } = this;
    const { name, module, isPackage } = origin;
    const from = isPackage ? module : specifierFor(project, tree, module);
    if (name === 'default' || name === WHOLE_MODULE) {
      this.newStatements.push(this.statement(name === 'default' ? local : `* as ${local}`, from));
      return;
    }
    const text = modifier + (name === local ? name : `${name} as ${local}`);
    const same = this.imports.find((each) => {
      const written = (each.moduleSpecifier as ts.StringLiteral).text;
      const isSame = written === from || resolveImport(project, written, tree.fileName) === module;
      const { importClause: clause } = each;
      return isSame && clause !== avoided && !clause?.phaseModifier && namesOf(each).length > 0;
    });
    if (same) this.list(namesOf(same)).added.push(text);
    else this.newImports.set(from, [...(this.newImports.get(from) ?? []), text]);
  }

  private braced(names: string[]): string {
    const example = this.imports.map(namesOf).find(({ length }) => length > 0)?.[0];
    const padding = example && example.pos === example.getStart() ? '' : ' ';
    return `{${padding}${names.join(', ')}${padding}}`;
  }

  private statement(clause: string, from: string): string {
    const semicolon = this.imports[0]?.getText().endsWith(';') === false ? '' : ';';
    return `import ${clause} from ${this.quoted(from)}${semicolon}`;
  }

  private insertStatements(text: string): void {
    const { file } = this;
    const last = this.imports.at(-1);
    if (!last) return file.insert(this.tree.getStart(), text + file.newline);
    const end = ts.getTrailingCommentRanges(file.text, last.end)?.at(-1)?.end ?? last.end;
    file.insert(end, file.newline + (file.indentationAt(last.getStart()) ?? '') + text);
  }

  private removeUnused(): void {
    const unused = new Set(this.released);
    for (const local of this.named.values()) unused.delete(local);
    walk(this.tree, (node) => {
      if (ts.isIdentifier(node) && unused.has(node.text) && !this.file.drops(node)) {
        unused.delete(node.text);
      }
      return !ts.isImportDeclaration(node);
    });
    for (const names of this.imports.map(namesOf)) {
      for (const each of names) if (unused.has(each.name.text)) this.list(names).removed.add(each);
    }
  }

  private isEmptied(declaration: ts.ImportDeclaration): boolean {
    const names = namesOf(declaration);
    const edit = this.lists.get(names);
    const losesAll = edit?.added.length === 0 && edit.removed.size === names.length;
    return losesAll && !declaration.importClause?.name;
  }

  private importOf(local: string): {
    clause: ts.ImportClause;
    names: ts.NodeArray<ts.ImportSpecifier>;
    specifier: ts.ImportSpecifier | undefined;
  } {
    const declaration = required(linksOf(this.tree).imports.get(local)).node.parent;
    const statement = required(ts.isImportDeclaration(declaration) && declaration);
    const names = namesOf(statement);
    const specifier = names.find(({ name }) => name.text === local);
    return { clause: required(statement.importClause), names, specifier };
  }
}

const NO_NAMES = ts.factory.createNodeArray<ts.ImportSpecifier>();

function namesOf({ importClause }: ts.ImportDeclaration): ts.NodeArray<ts.ImportSpecifier> {
  const bindings = importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : NO_NAMES;
}
