// Decides which files interpreted code may see. Analysis must be safe on an untrusted pull request.
import { basename, dirname } from 'node:path';
import { isInside, toPosix, upwards, type Host } from '../../host/index.js';
import {
  isDeclarationFile,
  isJavaScript,
  isTestFile,
  isTypeScript,
} from '../../source/file-kinds.js';
import type { Project } from '../../source/project.js';
import { workspaceRoot } from '../../source/workspace.js';
import type { WorkingFolder } from './working-folder.js';

const ENV_FILE = /^\.env($|\.)|\.env$/;

/** A read-only view of the project. Each method returns `undefined` for what it does not show. */
export class ProjectFiles {
  private readonly host: Host;
  private readonly roots: string[];

  constructor(
    private readonly project: Project,
    private readonly workingFolder: WorkingFolder,
  ) {
    const { initial } = workingFolder;
    this.host = project.host;
    const workspace = workspaceRoot(this.host, initial) ?? initial;
    this.roots = [initial, project.base, workspace];
  }

  kindOf(given: string): 'file' | 'folder' | 'none' | undefined {
    const path = this.visible(given) ?? this.sourceOf(given);
    if (path === undefined) return undefined;
    if (this.host.isFile(path)) return 'file';
    return this.host.isFolder(path) ? 'folder' : 'none';
  }

  text(given: string): string | undefined {
    const path = this.visible(given);
    if (path === undefined) return undefined;
    // A damaged `.env` is reported. Any other file may well be binary, and is merely unknown.
    const text = ENV_FILE.test(basename(path))
      ? this.project.text(path)
      : this.host.read(path).text;
    if (text && !this.project.isLibrary(path)) this.project.secrets.noteFile(text);
    return text;
  }

  /**
   * The program sees what TypeScript files compile to. Their own names are listed as `sources`, since
   * they are there only if it reads the source folder itself.
   */
  namesIn(given: string): { names: string[]; sources: string[] } | undefined {
    const path = this.visible(given);
    const listing = path === undefined ? undefined : this.host.list(path);
    if (!listing || listing.failure) return undefined;
    const all = [...listing.entries.keys()];
    const built = all
      .filter((name) => !isDeclarationFile(name) && !isTestFile(name))
      .map((name) => (isTypeScript(name) ? name.replace(/tsx?$/, 'js') : name));
    const names = [...new Set(built)].sort();
    return { names, sources: all.filter((name) => !names.includes(name)) };
  }

  /** The TypeScript file that a JavaScript file is compiled from. */
  private sourceOf(given: string): string | undefined {
    const source = isJavaScript(given) ? this.visible(given.replace(/js$/, 'ts')) : undefined;
    return source !== undefined && this.host.isFile(source) ? source : undefined;
  }

  private visible(given: string): string | undefined {
    const written = this.workingFolder.resolve(toPosix(given));
    const path = this.realpath(written);
    const isInGit = [written, path].some((each) => each.split('/').includes('.git'));
    if (isInGit || this.isBuildOutput(path)) return undefined;
    return this.roots.some((root) => isInside(root, path)) || this.isSharedEnvFile(path)
      ? path
      : undefined;
  }

  /** Resolves the links in the part of the path that exists, so that none can lead outside. */
  private realpath(path: string): string {
    const { host } = this;
    const existing = [...upwards(path)].find((each) => host.isFile(each) || host.isFolder(each));
    return existing ? host.realpath(existing) + path.slice(existing.length) : path;
  }

  private isBuildOutput(path: string): boolean {
    const { outDir } = this.project.options;
    if (outDir && isInside(outDir, path) && !isInside(outDir, this.workingFolder.initial)) {
      return true;
    }
    return isJavaScript(path) && this.host.isFile(path.replace(/js(x?)$/, 'ts$1'));
  }

  /** A repository may keep one `.env` above its packages, beside its own `package.json`. */
  private isSharedEnvFile(path: string): boolean {
    const folder = dirname(path);
    if (!ENV_FILE.test(basename(path)) || !isInside(folder, this.workingFolder.initial)) {
      return false;
    }
    return !this.host.isFile(path) || this.host.isFile(`${folder}/package.json`);
  }
}
