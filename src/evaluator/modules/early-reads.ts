// Reads of a variable before its declaration has run, mostly through an import cycle.
import type { CycleLink, Location, UnknownCause } from '../../model/index.js';
import { linksOf, WHOLE_MODULE, type ImportLink } from '../../source/links.js';
import { unwrap, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import type { Binding, Scope } from '../syntax/scope.js';
import type { Value } from '../values/index.js';
import type { Import } from './load-order.js';
import type { ModuleRecord } from './module-record.js';
import type { Hop, Route } from './routes.js';

export interface EarlyRead {
  name: string;
  location: Location;
  /** Where the `undefined` may end up: `location`, each call around it, and each read of a variable that holds it. */
  uses: Location[];
  /** If it is a type that decorator metadata reads: the parameter or member that has the type. */
  typeOf: Location | undefined;
  /** The import that the name comes from. Absent if it is declared further down in the same file. */
  importedAt: Location | undefined;
  /** The imports that were loading, starting from the file that had not run yet. */
  cycle: CycleLink[];
  /** An import through a barrel. Importing from the declaring file instead would break the cycle. */
  barrelImport: BarrelImport | undefined;
  /**
   * Set if loading throws because of it: the read itself does in the temporal dead zone, or code
   * does that uses the `undefined`.
   */
  failure: 'dead-zone' | 'use' | undefined;
  /** Set if the read, or its failure, depends on an unknown branch or an unknown compiler. */
  uncertainty: UnknownCause | undefined;
  /** The value that it has once all files have run. */
  later(): Value;
}

export interface BarrelImport {
  file: string;
  name: string;
  specifier: string;
  /** Where the specifier is written. */
  location: Location;
  declaredIn: string;
}

/** Why a name has no value yet. */
interface Block {
  /** The file that had not got far enough. */
  late: ModuleRecord;
  throws: boolean;
}

export class EarlyReads {
  readonly all: EarlyRead[] = [];
  /** The expressions that gave `undefined` because of an early read. */
  private readonly byNode = new Map<ts.Node, EarlyRead>();
  /** Those expressions, and the ones whose value may contain such an `undefined`. */
  private readonly users = new Map<ts.Node, EarlyRead>();
  private readonly byBinding = new Map<Binding, EarlyRead>();
  /** An early read that was passed to the call that is running. */
  private passed: EarlyRead | undefined;

  constructor(private readonly run: Run) {}

  /** Returns whether the variable has no value yet. If so, the read is recorded, or it throws. */
  checkVariable(binding: Binding, node: ts.Node, { module }: Scope): boolean {
    if (binding.link) return this.checkImport(binding.link, module, node);
    const { pendingDeclaration: declaration } = binding;
    if (!declaration || !hasDeadZone(declaration)) return false;
    const { deadZone } = module.compiler;
    const isProperty = deadZone === 'file' && isExportedVariable(declaration);
    module.earlyNodes.add(node);
    this.record(node, deadZone !== 'nowhere' && !isProperty, { later: () => binding.value });
    return true;
  }

  /** The same, for an imported name. */
  checkImport(link: ImportLink, from: ModuleRecord, node: ts.Node): boolean {
    const { loadOrder, modules, project } = this.run;
    const route = loadOrder.hasCycle && from.runsInOrder ? modules.routeOf(link, from) : undefined;
    const block = route && this.blockOf(route);
    if (!route || !block) return false;
    const cycle = this.cycleOf(route, block.late);
    from.earlyNodes.add(node);
    this.record(node, block.throws, {
      importedAt: project.locate(link.node),
      cycle: cycle.map((each) => loadOrder.describe(each)),
      barrelImport: this.barrelImportOf(route, []) ?? this.barrelImportIn(cycle),
      later: () => route.binding?.value,
    });
    return true;
  }

  /** The same, for `namespace.name` where the namespace is `import * as namespace`. */
  checkMember(namespace: ts.Node, name: string, node: ts.Node, scope: Scope): boolean {
    if (!this.run.loadOrder.hasCycle || !ts.isIdentifier(namespace)) return false;
    const link = scope.find(namespace.text)?.link;
    return link?.name === WHOLE_MODULE && this.checkImport({ ...link, name }, scope.module, node);
  }

  /** After `const provider = { useClass: Early }`, an `undefined` in `provider` has the same cause. */
  noteStored(binding: Binding | undefined, initializer: ts.Expression | undefined): void {
    if (!binding || !initializer || this.byNode.size === 0) return;
    const read = this.within(initializer);
    if (read) this.byBinding.set(binding, read);
  }

  /** To be called when a variable has been read. */
  noteRead(binding: Binding, node: ts.Node, value: Value): void {
    const read = this.byBinding.size > 0 ? this.byBinding.get(binding) : undefined;
    if (read) this.noteUse(read, node, value);
  }

  /** Runs a call. If an argument is an early read, it is taken for the cause of any exception. */
  calling<T extends Value>(
    node: ts.Node | undefined,
    args: readonly ts.Expression[],
    work: () => T,
  ): T {
    const { passed: outer, all } = this;
    const before = all.length;
    if (before > 0) {
      this.passed = args.map((each) => this.byNode.get(unwrap(each))).find(Boolean) ?? outer;
    }
    try {
      const result = work();
      const read = all[before];
      if (read && node) this.noteUse(read, node, result);
      return result;
    } finally {
      this.passed = outer;
    }
  }

  /** To be called when `node` throws. Returns whether an early read is the cause. */
  blame(node: ts.Node | undefined): boolean {
    const { paths } = this.run;
    const read =
      operandsOf(node)
        .map((each) => this.byNode.get(each))
        .find(Boolean) ?? this.passed;
    if (!read || paths.isCaught) return false;
    read.failure ??= 'use';
    read.uncertainty ??= paths.anyUncertainty;
    return true;
  }

  private noteUse(read: EarlyRead, node: ts.Node, value: Value): void {
    if (this.users.has(node)) return;
    this.users.set(node, read);
    read.uses.push(this.run.project.locate(node));
    if (value === undefined) this.byNode.set(node, read);
  }

  private within(root: ts.Node): EarlyRead | undefined {
    let found: EarlyRead | undefined;
    walk(root, (node) => {
      found ??= this.users.get(node);
      return !found && !ts.isFunctionLike(node);
    });
    return found;
  }

  private record(
    node: ts.Node,
    throws: boolean,
    details: Partial<EarlyRead> & Pick<EarlyRead, 'later'>,
  ): void {
    const { project, paths, errors, cursor } = this.run;
    const name = node.getText();
    if (throws && paths.catchers > 0) {
      cursor.node = node;
      errors.raise('ReferenceError', `Cannot access '${name}' before initialization`);
    }
    if (this.byNode.has(node)) return;
    const location = project.locate(node);
    const typed = ts.isTypeReferenceNode(node.parent)
      ? ts.findAncestor(node, isTypedMember)
      : undefined;
    const read: EarlyRead = {
      name,
      location,
      uses: [location],
      typeOf: typed && project.locate(typed),
      importedAt: undefined,
      cycle: [],
      barrelImport: undefined,
      failure: throws && !paths.isCaught ? 'dead-zone' : undefined,
      uncertainty:
        paths.anyUncertainty ?? project.compilerFor(node.getSourceFile().fileName).summary.unknown,
      ...details,
    };
    this.all.push(read);
    this.users.set(node, read);
    this.byNode.set(node, read);
  }

  private blockOf({ hops, declaring, binding, isTypeOnly }: Route): Block | undefined {
    const { loadOrder } = this.run;
    const [first] = hops;
    if (!binding || isTypeOnly || !first?.record.loads(first.link.node)) return undefined;
    const declaration = binding.pendingDeclaration;
    if (binding.isConstEnum && first.record.compiler.inlinesConstEnums) return undefined;

    // `export *` in CommonJS copies the names that exist when it runs, and never adds any later.
    let copiedAt = Infinity;
    for (const hop of hops) {
      const { record, link, isStar } = hop;
      const position = loadOrder.positionOf(link.node) ?? Infinity;
      if (!record.compiler.linksExportsLate || !record.loads(link.node)) continue;
      if (isStar && position >= copiedAt) return { late: record, throws: false };
      if (position === Infinity) {
        const throws = hop === first || record.compiler.deadZone === 'everywhere';
        return { late: record, throws };
      }
      copiedAt = isStar ? position : Infinity;
    }
    if (!declaration) return undefined;
    return {
      late: declaring,
      throws: declaring.compiler.deadZone === 'everywhere' && hasDeadZone(declaration),
    };
  }

  /** From the first file on the route that was still loading, around to the import that reached it. */
  private cycleOf({ hops }: Route, late: ModuleRecord): Import[] {
    const { loadOrder } = this.run;
    const asImport = ({ record, link }: Hop): Import => ({ record, at: link.node });
    const imports = hops.map(asImport);
    const targets = [...hops.slice(1).map(({ record }) => record), late];
    // The reading function may be in another file than the one that is loading.
    const readers = [...hops.map(({ record }) => record), loadOrder.current?.record];
    for (const [start, reader] of readers.entries()) {
      const isOnRoute = start < hops.length;
      for (let end = isOnRoute ? start : 0; reader && end < hops.length; end += 1) {
        const path = loadOrder.pathFrom(targets[end] ?? late, reader);
        if (path) return [...path, ...imports.slice(isOnRoute ? start : 0, end + 1)];
      }
    }
    return imports;
  }

  /** The first import of a cycle that is there only because a barrel exports more than it needs. */
  private barrelImportIn(cycle: Import[]): BarrelImport | undefined {
    const members = cycle.map(({ record }) => record);
    for (const { record, at } of cycle) {
      const found = [...linksOf(record.tree).imports.values()]
        .filter(({ node, typeOnly }) => node === at && !typeOnly)
        .map((link) => this.barrelImportOf(this.run.modules.routeOf(link, record), members));
      if (found.length > 0 && found.every(Boolean)) return found[0];
    }
    return undefined;
  }

  private barrelImportOf(
    route: Route | undefined,
    avoided: ModuleRecord[],
  ): BarrelImport | undefined {
    const { project } = this.run;
    const [first, second] = route?.hops ?? [];
    if (!route || !first || !second || avoided.includes(route.declaring)) return undefined;
    const { name, specifier } = first.link;
    return {
      file: project.relative(first.record.file),
      name,
      specifier,
      location: project.locate(first.link.node),
      declaredIn: project.relative(route.declaring.file),
    };
  }
}

/** Enums and namespaces are compiled to `var`, which has no temporal dead zone. */
function hasDeadZone(declaration: ts.Node): boolean {
  if (ts.isVariableDeclaration(declaration)) {
    return (declaration.parent.flags & ts.NodeFlags.BlockScoped) !== 0;
  }
  return ts.isClassDeclaration(declaration) || ts.isExportAssignment(declaration);
}

const isExportedVariable = (declaration: ts.Node): boolean =>
  ts.isVariableDeclaration(declaration) &&
  (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0;

const isTypedMember = (node: ts.Node): boolean => ts.isParameter(node) || ts.isClassElement(node);

/** The expressions that make an operation throw by being `undefined`. */
function operandsOf(node: ts.Node | undefined): ts.Node[] {
  if (!node) return [];
  const isPattern = ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
  const { expression, right } = node as { expression?: ts.Expression; right?: ts.Expression };
  const operand = isPattern ? node.parent.initializer : (expression ?? right);
  return operand ? [node, unwrap(operand)] : [node];
}
