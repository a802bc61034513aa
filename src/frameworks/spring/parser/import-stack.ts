import { cycleKey, type Problem } from '../../../model/index.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { ImportEdge } from './configuration-class.js';

/** Records which class imported which, and the imports that are currently being parsed. */
export class ImportStack {
  private readonly importers = new Map<ClassMetadata, ClassMetadata[]>();
  private readonly edges: ImportEdge[] = [];
  /** For each class, the number of edges on the stack that start at it, excluding scans. */
  private readonly open = new Map<ClassMetadata, number>();

  registerImport(importer: ClassMetadata, imported: ClassMetadata): void {
    const all = this.importers.get(imported) ?? [];
    all.push(importer);
    this.importers.set(imported, all);
  }

  /** The last class that imported this one. */
  importingClassFor(imported: ClassMetadata): ClassMetadata | undefined {
    return this.importers.get(imported)?.at(-1);
  }

  removeImportingClass(importer: ClassMetadata): void {
    for (const [imported, all] of this.importers) {
      if (all.includes(importer)) {
        this.importers.set(
          imported,
          all.filter((each) => each !== importer),
        );
      }
    }
  }

  push(edge: ImportEdge): void {
    this.edges.push(edge);
    this.count(edge, 1);
  }

  pop(): void {
    const edge = this.edges.pop();
    if (edge) this.count(edge, -1);
  }

  /** Whether the class's imports or nested classes are currently being parsed. */
  contains(type: ClassMetadata): boolean {
    return (this.open.get(type) ?? 0) > 0;
  }

  /**
   * Whether a chain of imports leads from the class back to itself. A chain that passes through a
   * component scan does not count as a cycle.
   */
  isChainedImport(type: ClassMetadata): boolean {
    if (!this.contains(type)) return false;
    // Spring would recurse here until its stack overflows.
    if ((this.open.get(type) ?? 0) > 2) return true;
    const seen = new Set<ClassMetadata>();
    let importer = this.importingClassFor(type);
    for (; importer && !seen.has(importer); importer = this.importingClassFor(importer)) {
      if (importer === type) return true;
      seen.add(importer);
    }
    return false;
  }

  circularImport(type: ClassMetadata): Problem {
    const edges = this.edges.slice(
      this.edges.findLastIndex((edge) => edge.importer.metadata === type),
    );
    const cycle = edges.map(({ importer, links, start }) => ({
      from: importer.metadata.simpleName,
      via: links.map(({ label }) => label).join(' → '),
      location: start,
    }));
    return {
      code: 'circular-import',
      key: cycleKey(cycle),
      severity: 'error',
      message:
        cycle.length === 1
          ? `${type.simpleName} imports itself.`
          : `${cycle.length} configuration classes import each other in a cycle.`,
      help: 'Remove one of these imports. A bean can inject another without importing its class.',
      location: cycle.at(-1)?.location,
      ring: cycle,
      unknown: edges
        .map(({ uncertainty, importer }) => uncertainty ?? importer.uncertainty)
        .find(Boolean),
    };
  }

  private count({ importer, kind }: ImportEdge, change: number): void {
    if (kind === 'scan') return;
    this.open.set(importer.metadata, (this.open.get(importer.metadata) ?? 0) + change);
  }
}
