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
  /** The import that it came by. */
  importedAt: Location;
  /** An import by way of a barrel, which breaks the ring if it names the value's own file. */
  barrelImport: BarrelImport | undefined;
  /** The imports that were under way, from the file that the ring starts at. */
  cycle: CycleLink[];
  /** Whether it is used in a way that throws, such as being extended or called. */
  isFatal: boolean;
  /** What it is once all files have run. */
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
 * Keeps the time at which each file ran. Values are worked out on demand, much later, so code that
 * belongs to a file's loading carries that file's time, and sees only what was there by then.
 */
export class LoadOrder {
  readonly earlyReads: EarlyRead[] = [];
  /** The file whose loading the running code is a part of. */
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

  /** The imports among the project's files so far that lie on a ring, by tangle. */
  cyclicImports(): (CycleLink & { to: string })[][] {
    const { project } = this.run;
    // Sorted, so that the rings do not depend on the order of loading.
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

  /** The time that the running code belongs to. */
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

  /** Whether the import is still `undefined` for the running code, which is then noted. */
  isEarly(link: ImportLink, from: ModuleRecord, node: ts.Node, later: () => Value): boolean {
    const { loading, now, run } = this;
    if (!this.hasCycle || !loading || now === undefined || !run.options.tracksEarlyReads)
      return false;
    const blocked = this.blockerOf(link, from, now, new Set());
    if (!blocked?.late) return false;
    const cycle = this.cycleOf(blocked.late, { record: loading, at: link.node });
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

  /** The file that declares a name, and the first on the way there that had not got to it yet. */
  private blockerOf(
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
      const found = this.blockerOf(link, record, now, seen.add(record));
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

  /** The first link of a ring that is there only because a barrel exports more than it needs. */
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
    const declaring = this.blockerOf(link, from, Infinity, new Set())?.declaring;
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

/** A function is exported before anything runs, and a `const enum` is compiled in. */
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
