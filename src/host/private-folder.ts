// A folder of beanscope's own files, for this user alone. Nothing here throws.
import fs from 'node:fs';
import { join } from 'node:path';
import { temporaryNameFor } from './disk.js';
import { upwards } from './paths.js';

const MODE = { folder: 0o700, file: 0o600, writableByOthers: 0o022 };

export interface StoredFile {
  name: string;
  bytes: number;
}

export class PrivateFolder {
  private constructor(private readonly path: string) {}

  /** Creates the folder if needed. Absent if that fails, or if someone else can write to it. */
  static open(path: string): PrivateFolder | undefined {
    // Not `recursive`, which never returns if a file system refuses with ENOENT, as /proc does.
    const missing = [...upwards(path)].filter((each) => !fs.existsSync(each));
    for (const folder of missing.reverse()) attempt(() => fs.mkdirSync(folder, MODE.folder));
    const stats = attempt(() => fs.statSync(path));
    return stats?.isDirectory() && isPrivate(stats) ? new PrivateFolder(path) : undefined;
  }

  read(name: string): Uint8Array | undefined {
    const path = join(this.path, name);
    return attempt(() => (fs.lstatSync(path).isFile() ? fs.readFileSync(path) : undefined));
  }

  /** Replaces the file in one step, so that a concurrent reader sees all of it or none. */
  write(name: string, content: Uint8Array): boolean {
    const temporary = temporaryNameFor(name);
    const isWritten = attempt(() => {
      fs.writeFileSync(join(this.path, temporary), content, { mode: MODE.file, flag: 'wx' });
      fs.renameSync(join(this.path, temporary), join(this.path, name));
      return true;
    });
    if (!isWritten) this.remove(temporary);
    return isWritten === true;
  }

  /** Makes the file the most recent one. */
  touch(name: string): void {
    const now = new Date();
    attempt(() => fs.utimesSync(join(this.path, name), now, now));
  }

  remove(name: string): void {
    attempt(() => fs.unlinkSync(join(this.path, name)));
  }

  /** The files whose names match, the most recently written or touched first. */
  list(matches: (name: string) => boolean): StoredFile[] {
    const names = attempt(() => fs.readdirSync(this.path)) ?? [];
    return names
      .filter(matches)
      .flatMap((name) => {
        const stats = attempt(() => fs.lstatSync(join(this.path, name)));
        return stats ? [{ name, bytes: stats.size, time: stats.mtimeMs }] : [];
      })
      .sort((a, b) => b.time - a.time);
  }
}

/** Windows has no owner ids or modes. There, the user's profile folder restricts access. */
function isPrivate({ uid, mode }: fs.Stats): boolean {
  if (!process.getuid) return true;
  return uid === process.getuid() && (mode & MODE.writableByOthers) === 0;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
