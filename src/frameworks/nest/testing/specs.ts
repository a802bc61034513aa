// Finds the specs that can create a testing module, and the configuration that runs each.
import { isInside } from '../../../host/index.js';
import {
  enclosingPackage,
  ImportGraph,
  isJavaScript,
  isTypeScript,
  type Project,
} from '../../../source/index.js';
import { ConfigLoader } from './runners/config-loader.js';
import { invocationsIn } from './runners/invocations.js';
import { jestSetups } from './runners/jest.js';
import type { TestSetup } from './runners/test-setup.js';
import { vitestSetups } from './runners/vitest.js';
import { TESTING } from './spec-loader.js';

export interface Spec {
  file: string;
  setup: TestSetup;
  /** The project as the runner builds it. */
  project: Project;
  /** The files that import `@nestjs/testing`, among the spec and those that it can load. */
  creators: string[];
}

export function findSetups(projects: Project[]): TestSetup[] {
  const folders = new Map<string, Project>();
  for (const project of projects) {
    const owner = enclosingPackage(project, project.root)?.root ?? project.root;
    for (const folder of [project.root, owner].filter((each) => !folders.has(each))) {
      folders.set(folder, project);
    }
  }
  return [...folders].flatMap(([folder, project]) =>
    invocationsIn(project.host, folder).flatMap((invocation) => {
      const loader = new ConfigLoader(project, invocation);
      return project.withoutReporting(() =>
        invocation.runner === 'jest' ? jestSetups(loader) : vitestSetups(loader),
      );
    }),
  );
}

/** A spec that several configurations match is checked once, under the one that matches the fewest. */
export function findSpecs(
  projects: Project[],
  setups: TestSetup[],
  only?: readonly string[],
): Spec[] {
  const deepestFirst = projects.toSorted((a, b) => b.root.length - a.root.length);
  const seen = new Set<string>();
  const specs = setups
    .toSorted((a, b) => a.specs.length - b.specs.length)
    .flatMap((setup) => {
      const graphs = new Map(
        projects.map((project) => [project, new ImportGraph(project.builtBy(setup.build))]),
      );
      const files = setup.specs
        .filter((file) => isTypeScript(file) || isJavaScript(file))
        .filter((file) => !seen.has(file) && (only?.includes(file) ?? true));
      return files.flatMap((file): Spec[] => {
        seen.add(file);
        const owner = deepestFirst.find(({ root }) => isInside(root, file));
        const graph = owner && graphs.get(owner);
        const creators = (graph?.reachableFrom([file, ...setup.setupFiles]) ?? []).filter((each) =>
          owner?.files.specifiersIn(each).includes(TESTING),
        );
        return graph && creators.length > 0
          ? [{ file, setup, project: graph.project, creators }]
          : [];
      });
    })
    .sort((a, b) => a.file.localeCompare(b.file, 'en'));
  const inFocus = specs.filter(({ file, project }) => isInside(project.focus, file));
  // If the path is an entry file, or a folder without specs, the whole project is meant.
  return inFocus.length > 0 ? inFocus : specs;
}
