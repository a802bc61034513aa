// Extracts the frames of user code from a stack trace.
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isInside, toPosix } from '../../../host/index.js';
import { isLibraryFile, type Location } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';

const OWN_FOLDER = toPosix(fileURLToPath(new URL('../../..', import.meta.url)));
const FRAME = /^\s+at (async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;

export interface Frame {
  /** The function that was running. */
  name?: string;
  location: Location;
}

/** Innermost first, without Node's frames and the container's. */
export function framesOf(project: Project, error: unknown): Frame[] {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const frames: Frame[] = [];
  for (const text of stack.split('\n')) {
    const [, isAsync, name, written = '', line, column] = FRAME.exec(text) ?? [];
    const path = toPosix(written.startsWith('file:') ? fileURLToPath(written) : written);
    const isOwn = isInside(OWN_FOLDER, path);
    // The remaining frames belong to code that awaits the container, so they are irrelevant.
    if (isOwn && isAsync) break;
    if (isOwn || !isAbsolute(path)) continue;
    const location = { file: project.relative(path), line: Number(line), column: Number(column) };
    frames.push({ name, location });
  }
  return frames;
}

/** The location of the innermost frame in the project's code or, failing that, in a library. */
export function placeOf(project: Project, error: unknown): Location | undefined {
  const frames = framesOf(project, error);
  return (frames.find(({ location }) => !isLibraryFile(location.file)) ?? frames[0])?.location;
}
