import { groupBy, stronglyConnectedComponents } from '../model/index.js';
import type { Project } from './project.js';

/** The imports between the project's own files, type-only ones included. Nothing is evaluated. */
export class ImportGraph {
  private readonly imports = new Map<string, string[]>();

  constructor(readonly project: Project) {}

  reachableFrom(start: Iterable<string>): string[] {
    const reached = new Set([...start].filter((file) => !this.project.isLibrary(file)));
    for (const file of reached) {
      for (const imported of this.importsOf(file)) reached.add(imported);
    }
    return [...reached];
  }

  reachesCycleFrom(start: Iterable<string>): boolean {
    const edges = this.reachableFrom(start).flatMap((from) =>
      this.importsOf(from).map((to) => ({ from, to })),
    );
    return stronglyConnectedComponents(edges).length > 0;
  }

  /** The files of `among` from which one of the targets can be reached, and the targets themselves. */
  reaching(targets: string[], among: string[]): Set<string> {
    const edges = among.flatMap((from) => this.importsOf(from).map((to) => ({ from, to })));
    const importers = groupBy(edges, ({ to }) => to);
    const reached = new Set(targets);
    for (const file of reached) {
      for (const { from } of importers.get(file) ?? []) reached.add(from);
    }
    return reached;
  }

  importsOf(file: string): string[] {
    const { project, imports } = this;
    const found =
      imports.get(file) ??
      project.files
        .specifiersIn(file)
        .flatMap((specifier) => project.resolver.implementation(specifier, file, 'require') ?? [])
        .filter((each) => !project.isLibrary(each));
    imports.set(file, found);
    return found;
  }
}
