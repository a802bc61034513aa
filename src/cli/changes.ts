// Which changes on disk can bear on an analysis.
import { basename, relative } from 'node:path';
import { FSWatcher } from 'chokidar';
import { CannotAnalyzeError } from '../model/index.js';
import { isInside, toPosix, type FileCache } from '../source/index.js';

const SOURCE = /\.([cm]?[jt]sx?|json)$/;
/** What is read beside the cache, or looked for by name. */
const SETTINGS =
  /\.(properties|ya?ml|xml|factories|imports)$|(^|[.-])env($|[.-])|^(tsconfig.*|package|nest-cli|beans\.config)\.json$/;
const LOCK_FILE = /^(package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;
const SKIPPED_FOLDER = /(^|\/)(node_modules|\.git|\.yarn|\.nx|\.turbo|\.cache|coverage)(\/|$)/;

/** Keeps a cache in step with the disk. */
export class Changes {
  private readonly watcher: FSWatcher;
  private readonly watched = new Set<string>();

  constructor(
    private readonly folder: string,
    /** Further files that count, such as a baseline. */
    private readonly named: string[],
    private readonly files: FileCache,
    private readonly onChange: () => void,
  ) {
    this.watcher = new FSWatcher({
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      ignored: (path, stats) => this.isIgnored(toPosix(path), stats?.isFile() === true),
    });
    this.watcher.on('all', (event, path) => this.hear(event, toPosix(path)));
  }

  /** Resolves once no change can be missed. `onFailure` hears if that stops being so. */
  start(onFailure: (error: CannotAnalyzeError) => void): Promise<void> {
    this.watcher.on('error', (error) => {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ELOOP') return;
      const help = "Name a smaller folder, or raise the system's limit on watched files.";
      onFailure(new CannotAnalyzeError(`Cannot watch for changes: ${message}`, help));
    });
    return new Promise((resolve) =>
      this.watcher.add([this.folder, ...this.named]).once('ready', resolve),
    );
  }

  /** Takes in what has been read outside the folder, such as a package of the workspace. */
  followReads(): void {
    for (const path of this.files.paths) {
      if (isInside(this.folder, path) || this.watched.has(path)) continue;
      this.watched.add(path);
      this.watcher.add(path);
    }
  }

  close(): Promise<void> {
    return this.watcher.close();
  }

  private isIgnored(path: string, isFile: boolean): boolean {
    if (this.named.includes(path)) return false;
    if (SKIPPED_FOLDER.test(toPosix(relative(this.folder, path)))) return true;
    return isFile && ![SOURCE, SETTINGS, LOCK_FILE].some((kind) => kind.test(basename(path)));
  }

  private hear(event: string, path: string): void {
    const name = basename(path);
    const isRead = this.files.has(path) || this.named.includes(path) || SETTINGS.test(name);
    // An install may have changed any package.
    if (LOCK_FILE.test(name)) this.files.clear();
    else if (event !== 'change' || isRead) this.files.forget(path);
    else return;
    this.onChange();
  }
}
