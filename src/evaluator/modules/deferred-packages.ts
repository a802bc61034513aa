import { packageFolderOf } from '../../source/packages.js';
import type { ImportLink } from '../../source/links.js';
import type { Run } from '../run/run.js';
import type { ModuleRecord } from './module-record.js';

/** Decides which packages' calls can wait. This is a part of the `lazy-package` assumption. */
export class DeferredPackages {
  private readonly byFile = new Map<string, boolean>();
  /** Set while the project's imports of these packages are unknown. */
  areSkipped = false;
  private count = 0;

  constructor(private readonly run: Run) {}

  nextOrder(): number {
    this.count += 1;
    return this.count;
  }

  includes({ specifier }: ImportLink, from: ModuleRecord): boolean {
    const { modules, project, options } = this.run;
    const file = modules.resolve(specifier, from, from.style);
    if (file === undefined || !project.isLibrary(file) || file.endsWith('.json')) return false;
    if (modules.mockFor(specifier, from, from.style)) return false;
    let answer = this.byFile.get(file);
    if (answer === undefined) {
      const folder = packageFolderOf(file);
      const isUnrelated = folder !== undefined && options.isUnrelatedPackage?.(folder) === true;
      answer = isUnrelated && !modules.writers.isNear(file, from.style);
      this.byFile.set(file, answer);
    }
    return answer;
  }
}
