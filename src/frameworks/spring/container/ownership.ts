// Which files the container loads itself, and which it leaves to Node.
import { dirname } from 'node:path';
import { enclosingPackage, isJavaScript, type Project } from '../../../source/index.js';
import { VOCABULARY } from '../metadata/vocabulary-model.js';

const RELATIVE_IMPORT = /(?:from|import|require)\s*\(?\s*['"](\.\.?(?:\/[^'"\n]*)?)['"]/g;
const MENTION = new RegExp(`['"]${VOCABULARY}['"/]`);

export class Ownership {
  private readonly starters = new Set<string>();
  /** Files known not to reach the vocabulary, directly or through relative imports. */
  private readonly plainFiles = new Set<string>();

  constructor(private readonly project: Project) {}

  /**
   * The container loads the project's code, all TypeScript, and packages that use the vocabulary.
   */
  isOwned(file: string): boolean {
    if (!/\.[cm]?[jt]sx?$/.test(file)) return false;
    if (!isJavaScript(file) || !this.project.isLibrary(file)) return true;
    const root = enclosingPackage(this.project, file)?.root ?? dirname(file);
    if (!this.starters.has(root) && this.leadsToVocabulary([`${root}/package.json`, file])) {
      this.starters.add(root);
    }
    return this.starters.has(root);
  }

  private leadsToVocabulary(files: string[]): boolean {
    const { project, plainFiles } = this;
    const reached = new Set(files.filter((file) => !plainFiles.has(file)));
    for (const file of reached) {
      const text = project.peek(file);
      if (MENTION.test(text)) return true;
      for (const [, specifier = ''] of text.matchAll(RELATIVE_IMPORT)) {
        const next = project.resolver.implementation(specifier, file, 'import');
        if (next !== undefined && !plainFiles.has(next)) reached.add(next);
      }
    }
    for (const file of reached) plainFiles.add(file);
    return false;
  }
}
