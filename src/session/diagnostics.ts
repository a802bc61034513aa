// Completes an engine's report: runs the rules, adds ranges, and applies the user's policy.
import { RULES } from '../frameworks/index.js';
import { isLibraryFile } from '../model/index.js';
import type { Fix, Problem, RelatedPlace, Report } from '../model/index.js';
import { fixOf, type Project } from '../source/index.js';
import type { Levels } from './levels.js';
import { applyPolicy } from './policy.js';
import { sourceLines } from './source-lines.js';

/** Problems with reading or parsing files come first, since they may cause the others. */
export function withDiagnostics(report: Report, project: Project, levels: Levels): Report {
  const problems = [...project.problems, ...report.problems, ...runRules(report)];
  return { ...report, problems: finished(problems, project, levels) };
}

/** Applies the user's policy, and adds ranges and fixes. */
export function finished(problems: Problem[], project: Project, levels: Levels): Problem[] {
  const linesOf = sourceLines(project.host, project.base);
  return applyPolicy(problems, levels, linesOf).map((problem) => completed(problem, project));
}

function completed({ remedies = [], ...problem }: Problem, project: Project): Problem {
  const withRange = <T extends RelatedPlace>(place: T): T => ({
    ...place,
    range: place.location && project.rangeOf(place.location),
  });
  return {
    ...withRange(problem),
    related: problem.related?.map(withRange),
    // A problem that rests on an unknown may not be there at all.
    fixes: problem.unknown ? [] : distinct(remedies.flatMap((each) => fixOf(project, each) ?? [])),
  };
}

function distinct(fixes: Fix[]): Fix[] {
  const texts = fixes.map(({ edits }) => JSON.stringify(edits));
  return fixes.filter((_, index) => texts.indexOf(texts[index] ?? '') === index);
}

/** Findings inside a library are left out, since the user cannot fix them. */
function runRules(report: Report): Problem[] {
  const rules = RULES.filter(({ framework = report.framework }) => framework === report.framework);
  return rules.flatMap(({ code, severity, find }) => {
    const own = (find?.(report) ?? []).filter(
      ({ location }) => location && !isLibraryFile(location.file),
    );
    // Deduplicate: a condition on a class is evaluated more than once, and a module can have
    // several instances.
    const byIdentity = new Map(
      own.map((finding) => [
        JSON.stringify([finding.message, finding.location, finding.ring]),
        finding,
      ]),
    );
    return [...byIdentity.values()].map((finding) => ({ code, severity, ...finding }));
  });
}
