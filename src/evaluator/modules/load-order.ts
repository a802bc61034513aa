import { stronglyConnectedComponents, type CycleLink, type Location } from '../../model/index.js';
import { declaredNames, linksOf, WHOLE_MODULE, type ImportLink } from '../../source/links.js';
import { isErased } from '../../source/loaded-modules.js';
import { isAccess } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import type { Value } from '../values/index.js';
import type { ModuleRecord } from './module-record.js';

/** An import that was read before its file had run, and so was `undefined`. */
export interface EarlyRead {
  name: string;
  location: Location;
  /** The location of the import. */
  importedAt: Location;
  /**
   * An import through a barrel. Importing from the declaring file instead would break the cycle.
   */
  barrelImport: BarrelImport | undefined;
  /** The imports that were in progress, starting from the first file of the cycle. */
  cycle: CycleLink[];
  /** Whether it is used in a way that throws, such as being extended or called. */
  isFatal: boolean;
  /** The import's value after all files have run. */
  later(): Value;
}

export interface BarrelImport {
  file: string;
  name: string;
  specifier: string;
  declaredIn: string;
}

/** A file that is waiting for one of its imports. */
export interface Waiting {
  record: ModuleRecord;
  at: ts.Node | undefined;
}

interface Times {
  /** When its own statements ran. */
  body?: number;
  /** When each of its imports, by specifier, had been loaded. */
  links: Map<string, number>;
  /** The file that loaded it. */
  loadedBy?: Waiting;
}

/**
 * Records when each file ran, on a logical clock. Values are evaluated lazily, often much later.
 * Deferred code therefore runs with the time of the file that was loading, and sees only the
 * exports and environment variables that existed then.
 */
export class LoadOrder {
  readonly earlyReads: EarlyRead[] = [];
  /** The file whose loading the running code belongs to, even if that code was deferred. */
  loading: ModuleRecord | undefined;
  private readonly times = new Map<ModuleRecord, Times>();
  private readonly imports: { from: ModuleRecord; to: ModuleRecord; node: ts.Node }[] = [];
  private clock = 0;
  private hasCycle = false;

  constructor(private readonly run: Run) {}

  started(record: ModuleRecord, loadedBy: Waiting | undefined): void {
    this.times.set(record, { links: new Map(), loadedBy });
  }

  linked(record: ModuleRecord, node: ts.StringLiteral, target: ModuleRecord | undefined): void {
    const specifier = node.text;
    if (target && !target.isLibrary) this.imports.push({ from: record, to: target, node });
    const links = this.times.get(record)?.links;
    if (!links?.has(specifier)) links?.set(specifier, (this.clock += 1));
    if (target && this.times.get(target)?.body === undefined) this.hasCycle = true;
  }

  /** The project's imports so far that are part of a cycle, by strongly connected component. */
  cyclicImports(): (CycleLink & { to: string })[][] {
    const { project } = this.run;
    // Sort the edges, so that the cycles do not depend on the load order.
    const edges = (this.hasCycle ? this.imports : []).toSorted(
      ({ from: a }, { from: b }) => Number(a.file > b.file) - Number(a.file < b.file),
    );
    return stronglyConnectedComponents(edges).map((component) =>
      component.map(({ from, to, node }) => ({
        from: project.relative(from.file),
        to: project.relative(to.file),
        via: `imports ${node.getText()}`,
        location: project.locate(node),
      })),
    );
  }

  running(record: ModuleRecord): void {
    const times = this.times.get(record);
    if (times) times.body = this.clock += 1;
  }

  /** The logical time of the running code: when the body of the `loading` file ran. */
  get now(): number | undefined {
    return this.loading && this.times.get(this.loading)?.body;
  }

  during<T>(record: ModuleRecord | undefined, work: () => T): T {
    const outer = this.loading;
    this.loading = record;
    try {
      return work();
    } finally {
      this.loading = outer;
    }
  }

  /** Whether an import is still `undefined` for the running code. If so, records an early read. */
  isEarly(link: ImportLink, from: ModuleRecord, node: ts.Node, later: () => Value): boolean {
    const { loading, now, run } = this;
    if (!this.hasCycle || !loading || now === undefined || !run.options.tracksEarlyReads) {
      return false;
    }
    const traced = this.traceImport(link, from, now, new Set());
    if (!traced?.late) return false;
    const cycle = this.cycleOf(traced.late, { record: loading, at: link.node });
    this.earlyReads.push({
      name: node.getText(),
      location: run.project.locate(node),
      importedAt: run.project.locate(link.node),
      isFatal: throwsOnUndefined(node) && !run.paths.uncertainty && run.paths.catchers === 0,
      barrelImport: this.barrelImportOf(link, from, []) ?? this.barrelImportIn(cycle),
      cycle: cycle.map(({ record, at }) => ({
        from: run.project.relative(record.file),
        via: `imports ${at?.getText()}`,
        location: at && run.project.locate(at),
      })),
      later: () => this.during(undefined, later),
    });
    return true;
  }

  /**
   * Follows an import through re-exports to the file that declares it. `late` is the first file
   * along the way that had not exported the name by the time `now`.
   */
  private traceImport(
    { specifier, name }: ImportLink,
    from: ModuleRecord,
    now: number,
    seen: Set<ModuleRecord>,
  ): { declaring: ModuleRecord; late?: ModuleRecord } | undefined {
    const record = this.run.modules.projectRecord(specifier, from);
    const times: Times = (record && this.times.get(record)) ?? { links: new Map() };
    if (!record || name === WHOLE_MODULE || seen.has(record)) return undefined;
    const { exports, imports, stars } = linksOf(record.tree);
    const target = exports.get(name);
    const next = typeof target === 'string' ? imports.get(target) : target;
    if (typeof target === 'string' && !next) {
      const isLate = (times.body ?? Infinity) > now && !isHoisted(record.tree, target);
      return { declaring: record, late: isLate ? record : undefined };
    }
    for (const link of next ? [next] : stars.map((star) => ({ ...star, name }))) {
      const found = this.traceImport(link, record, now, seen.add(record));
      if (!found) continue;
      const isLate =
        (times.body ?? Infinity) > now && (times.links.get(link.specifier) ?? Infinity) > now;
      const isInlined = isHoisted(found.declaring.tree, link.name, isErased);
      return isLate && !isInlined ? { ...found, late: record } : found;
    }
    return undefined;
  }

  private cycleOf(late: ModuleRecord, closing: Waiting): Waiting[] {
    const cycle = [closing];
    let waiting = this.times.get(closing.record)?.loadedBy;
    for (; waiting; waiting = this.times.get(waiting.record)?.loadedBy) {
      cycle.unshift(waiting);
      if (waiting.record === late) return cycle;
    }
    return [closing];
  }

  /**
   * Finds the first import in a cycle that goes through a barrel, but needs only names that are
   * declared outside the cycle.
   */
  private barrelImportIn(cycle: Waiting[]): BarrelImport | undefined {
    const members = cycle.map(({ record }) => record);
    for (const { record, at } of cycle) {
      const links = [...linksOf(record.tree).imports.values()];
      const barrelImports = links
        .filter(({ node, typeOnly }) => node === at && !typeOnly)
        .map((link) => this.barrelImportOf(link, record, members));
      if (barrelImports.length > 0 && barrelImports.every(Boolean)) return barrelImports[0];
    }
    return undefined;
  }

  private barrelImportOf(
    link: ImportLink,
    from: ModuleRecord,
    avoided: ModuleRecord[],
  ): BarrelImport | undefined {
    const { project, modules } = this.run;
    const declaring = this.traceImport(link, from, Infinity, new Set())?.declaring;
    const imported = modules.projectRecord(link.specifier, from);
    if (!declaring || declaring === imported || avoided.includes(declaring)) return undefined;
    return {
      file: project.relative(from.file),
      name: link.name,
      specifier: link.specifier,
      declaredIn: project.relative(declaring.file),
    };
  }
}

/** Whether a name is usable before its file runs: a hoisted function or an inlined `const enum`. */
function isHoisted(
  file: ts.SourceFile,
  name: string,
  test = (node: ts.Node): boolean => ts.isFunctionDeclaration(node) || isErased(node),
): boolean {
  const declarations = file.statements.filter((each) => declaredNames(each).includes(name));
  return declarations.length > 0 && declarations.every(test);
}

function throwsOnUndefined(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isExpressionWithTypeArguments(parent)) return ts.isHeritageClause(parent.parent);
  const isUsed =
    isAccess(parent) ||
    ts.isCallExpression(parent) ||
    ts.isNewExpression(parent) ||
    ts.isSpreadElement(parent);
  return isUsed && parent.expression === node && !ts.isOptionalChain(parent);
}
