import { cycleKey, type Problem } from '../../../model/index.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { ImportEdge } from './configuration-class.js';

/** Who imported whom, and the imports that the parser is in the middle of. */
export class ImportStack {
  private readonly importers = new Map<ClassMetadata, ClassMetadata[]>();
  private readonly edges: ImportEdge[] = [];
  /** How many of the open edges start at each class. */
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

  /** Whether the class is in the middle of importing, or of reading its nested classes. */
  contains(type: ClassMetadata): boolean {
    return (this.open.get(type) ?? 0) > 0;
  }

  /** Whether imports alone lead from the class back to it. A scan on the way breaks the ring. */
  isChainedImport(type: ClassMetadata): boolean {
    if (!this.contains(type)) return false;
    // Spring would go round for ever here, until its stack overflows.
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
          : `${cycle.length} configuration classes import each other in a ring.`,
      help: 'Remove one of these imports. A bean can use any other without its class importing it.',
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
