// Applies the configured severity of each rule, and the `beans-ignore` comments.
import type { Location, Problem } from '../model/index.js';
import type { Levels } from './levels.js';
import type { SourceLines } from './source-lines.js';

const SILENCER = /(?:\/\/|\/\*|#|<!--)\s*beans-ignore\s+([\w-]+(?:\s*,\s*[\w-]+)*)/;

export function applyPolicy(problems: Problem[], levels: Levels, linesOf: SourceLines): Problem[] {
  return problems.flatMap((problem) => {
    const { code, unknown, location, ring: cycle = [] } = problem;
    const level = Object.hasOwn(levels, code) ? levels[code] : undefined;
    const places = [location, ...cycle.map((link) => link.location)];
    if (
      level === 'off' ||
      places.some((place) => place && isSilenced(code, place, linesOf(place.file) ?? []))
    ) {
      return [];
    }
    // An uncertain problem cannot be raised to an error, except under the `unknown` rule itself.
    const isCapped = level === 'error' && unknown !== undefined && code !== 'unknown';
    const severity = isCapped ? 'warning' : (level ?? problem.severity);
    const raised = (severity === 'error' && problem.severity !== 'error') || undefined;
    return [{ ...problem, severity, raised }];
  });
}

/**
 * Whether a `beans-ignore` comment for the code is on the line, or above it with only decorators
 * and comments in between.
 */
function isSilenced(code: string, { line }: Location, lines: string[]): boolean {
  const names = (text = ''): boolean =>
    SILENCER.exec(text)?.[1]
      ?.split(/\s*,\s*/)
      .includes(code) === true;
  if (names(lines[line - 1])) return true;
  for (let above = line - 2; above >= 0; above -= 1) {
    const text = lines[above]?.trim() ?? '';
    const isComment = /^(\/\/|\/?\*|#|<!--)/.test(text);
    if (isComment && names(text)) return true;
    if (!isComment && !/^@.*\)$/.test(text)) return false;
  }
  return false;
}
