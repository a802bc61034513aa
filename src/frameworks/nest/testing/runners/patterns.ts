// The globs and regular expressions of a runner's config.
import picomatch from 'picomatch';
import { CannotAnalyzeError } from '../../../../model/index.js';

/** Whether a path matches one of the globs, and none of those that start with `!`. */
export function matcherOf(globs: string[]): (path: string) => boolean {
  const isNegated = (glob: string): boolean => glob.startsWith('!') && !glob.startsWith('!(');
  const ignore = globs.filter(isNegated).map((glob) => glob.slice(1));
  const wanted = globs.filter((glob) => glob !== '' && !isNegated(glob));
  const matches = picomatch(wanted, { dot: true, ignore });
  return (path) => matches(path);
}

/** `file` is the config file, for the message if the pattern is invalid. */
export function regExpOf(pattern: string, file: string): RegExp {
  try {
    return new RegExp(pattern);
  } catch {
    throw new CannotAnalyzeError(
      `${file}: ${JSON.stringify(pattern)} is not a valid regular expression.`,
      'Correct it. The test runner cannot start with it either.',
    );
  }
}
