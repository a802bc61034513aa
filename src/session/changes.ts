// Watches for the file changes that can affect an analysis.
import { basename, relative } from 'node:path';
import { FSWatcher } from 'chokidar';
import { isInside, modificationStamp, toPosix, type Host } from '../host/index.js';
import { CannotAnalyzeError } from '../model/index.js';

const SOURCE = /\.([cm]?[jt]sx?|json)$/;
/** Settings files. A change to one always triggers a check, even if the host has not read it. */
const SETTINGS =
  /\.(properties|ya?ml|xml|factories|imports)$|(^|[.-])env($|[.-])|^(tsconfig.*|package|nest-cli|beans\.config)\.json$/;
const LOCK_FILE = /^(package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;
const SKIPPED_FOLDER = /(^|\/)(node_modules|\.git|\.yarn|\.nx|\.turbo|\.cache|coverage)(\/|$)/;

/** The debounce delay: one save or branch switch produces several events. */
const SETTLE_MILLISECONDS = 15;
/**
 * chokidar drops a second change to a file within 50 ms, such as a format-on-save. Changed files
 * are therefore checked again after this delay.
 */
const SECOND_LOOK_MILLISECONDS = 60;

const isOfWatchedKind = (path: string): boolean =>
  [SOURCE, SETTINGS, LOCK_FILE].some((kind) => kind.test(basename(path)));

/** Watches the disk, and tells the host which files have changed. */
export class Changes {
  private readonly watcher: FSWatcher;
  private readonly watched = new Set<string>();
  /** The recently changed paths, each with its modification stamp from when the changes settled. */
  private readonly recent = new Map<string, string | undefined>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly folder: string,
    /** Extra files to watch, such as a baseline. */
    private readonly named: string[],
    private readonly host: Host,
    /** Called once changes have stopped arriving, so that the files can be read. */
    private readonly onSettled: () => void,
  ) {
    this.watcher = new FSWatcher({
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      ignored: (path, stats) => this.isIgnored(toPosix(path), stats?.isFile() === true),
    });
    this.watcher.on('all', (event, path) => this.onEvent(event, toPosix(path)));
  }

  /** Resolves once the watcher is ready. `onFailure` is called if watching fails. */
  start(onFailure: (error: CannotAnalyzeError) => void): Promise<void> {
    this.watcher.on('error', (error) => {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ELOOP') return;
      const help = "Specify a smaller folder, or raise the system's limit on watched files.";
      onFailure(new CannotAnalyzeError(`Cannot watch for changes: ${message}`, help));
    });
    return new Promise((resolve) =>
      this.watcher.add([this.folder, ...this.named]).once('ready', resolve),
    );
  }

  /**
   * Also watches the other files that were read, such as those of a workspace package, or a
   * resource with an unusual extension.
   */
  followReads(): void {
    for (const input of this.host.inputs()) {
      if (input.kind !== 'file' || this.watched.has(input.path)) continue;
      const { path, content } = input;
      if (content.text === undefined && !isInside(this.folder, path)) continue;
      this.watched.add(path);
      if (!isInside(this.folder, path) || !isOfWatchedKind(path)) this.watcher.add(path);
    }
  }

  close(): Promise<void> {
    clearTimeout(this.timer);
    return this.watcher.close();
  }

  private isIgnored(path: string, isFile: boolean): boolean {
    if (this.named.includes(path)) return false;
    if (SKIPPED_FOLDER.test(toPosix(relative(this.folder, path)))) return true;
    return isFile && !isOfWatchedKind(path) && !this.host.hasSeen(path);
  }

  private onEvent(event: string, path: string): void {
    const name = basename(path);
    const isRead = this.host.hasSeen(path) || this.named.includes(path) || SETTINGS.test(name);
    // An install may have changed any package.
    if (LOCK_FILE.test(name)) this.host.clear();
    else if (event === 'change' && !isRead) return;
    this.recent.set(path, undefined);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), SETTLE_MILLISECONDS);
  }

  private settle(): void {
    const paths = [...this.recent.keys()];
    this.host.forget(paths);
    for (const path of paths) this.recent.set(path, modificationStamp(path));
    this.onSettled();
    this.timer = setTimeout(() => this.lookAgain(), SECOND_LOOK_MILLISECONDS);
  }

  private lookAgain(): void {
    const missed = [...this.recent].filter(([path, stamp]) => modificationStamp(path) !== stamp);
    this.recent.clear();
    for (const [path] of missed) this.onEvent('change', path);
  }
}
