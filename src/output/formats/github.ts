// GitHub Actions' workflow commands, which become annotations on a pull request.
import type { Problem } from '../../model/index.js';
import type { CheckResult } from '../../queries/check.js';
import type { View } from '../layout.js';
import { describeProblem, renderVerdict, shownProblems } from '../problems.js';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' };

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** `pathOf` returns a file's path relative to the repository root. */
export function checkAsGithub(
  result: CheckResult,
  view: View,
  pathOf: (file: string) => string,
): string[] {
  const annotations = shownProblems(result.problems, view).map((problem) =>
    annotation(problem, pathOf),
  );
  // Break up `::` and `##[`, so that GitHub cannot interpret the user's text as a workflow command.
  const verdict = renderVerdict(result, { ...view, width: Infinity }).map((line) =>
    line.replace(/::|##\[/g, (mark) => [...mark].join(' ')),
  );
  return [...annotations, ...verdict];
}

function annotation(problem: Problem, pathOf: (file: string) => string): string {
  const { severity, code, location } = problem;
  const place = location
    ? { file: pathOf(location.file), line: location.line, col: location.column }
    : {};
  const properties = Object.entries({ ...place, title: code }).map(
    ([key, value]) => `${key}=${escapeProperty(String(value))}`,
  );
  return `::${COMMANDS[severity]} ${properties.join(',')}::${escapeData(describeProblem(problem).join('\n'))}`;
}
