import { stronglyConnectedComponents, type CycleLink } from '../../model/index.js';
import type { Project } from '../../source/project.js';
import type ts from '../../source/typescript.cjs';
import type { ModuleRecord } from './module-record.js';

/** A file, and the specifier of one of its imports. */
export interface Import {
  record: ModuleRecord;
  at: ts.Node | undefined;
}

/** Records which file loaded which, and which imports have finished. */
export class LoadOrder {
  /** Set once a file has imported one that was still loading. Until then, no import can be early. */
  hasCycle = false;
  /** The import that is being loaded, or the file whose statement is running. */
  current: Import | undefined;
  private readonly loadedBy = new Map<ModuleRecord, Import | undefined>();
  /** For the specifier of each finished import: how many had finished before it. */
  private readonly finished = new Map<ts.Node, number>();
  private finishedCount = 0;
  private readonly imports: { from: ModuleRecord; to: ModuleRecord; node: ts.Node }[] = [];

  constructor(private readonly project: Project) {}

  started(record: ModuleRecord): void {
    this.loadedBy.set(record, this.current);
    // In a new registry, a file runs again.
    for (const node of record.loadedImports) this.finished.delete(node);
  }

  /** An import has returned. In a cycle, its target has not finished loading. */
  linked(from: ModuleRecord, node: ts.Node, to: ModuleRecord | undefined): void {
    this.finished.set(node, this.finishedCount);
    this.finishedCount += 1;
    if (to && !to.isLibrary && !from.isLibrary) this.imports.push({ from, to, node });
  }

  /** The position of an import among the finished ones. Absent if it has not finished. */
  positionOf(specifier: ts.Node): number | undefined {
    return this.finished.get(specifier);
  }

  /** The imports by which `ancestor` came to load `record`. Absent if it did not. */
  pathFrom(ancestor: ModuleRecord, record: ModuleRecord): Import[] | undefined {
    const path: Import[] = [];
    for (let current = record; current !== ancestor;) {
      const parent = this.loadedBy.get(current);
      if (!parent) return undefined;
      path.push(parent);
      current = parent.record;
    }
    return path.reverse();
  }

  describe({ record, at }: Import): CycleLink {
    const { project } = this;
    const via = `imports ${at?.getText() ?? 'the next file'}`;
    return { from: project.relative(record.file), via, location: at && project.locate(at) };
  }

  /** The imports among the project's files that are on a cycle, by strongly connected component. */
  cyclicImports(): (CycleLink & { to: string })[][] {
    // Sorted, so that the cycles do not depend on the order of loading.
    const edges = (this.hasCycle ? this.imports : []).toSorted(
      ({ from: a }, { from: b }) => Number(a.file > b.file) - Number(a.file < b.file),
    );
    return stronglyConnectedComponents(edges).map((component) =>
      component.map(({ from, to, node }) => ({
        ...this.describe({ record: from, at: node }),
        to: this.project.relative(to.file),
      })),
    );
  }
}
