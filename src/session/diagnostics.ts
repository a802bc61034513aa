// Completes an engine's report: runs the rules, adds ranges, and applies the user's policy.
import { frameworkOf } from '../frameworks/index.js';
import { isLibraryFile, type Problem, type RelatedPlace, type Report } from '../model/index.js';
import type { Project } from '../source/index.js';
import type { Levels } from './levels.js';
import { applyPolicy } from './policy.js';
import { sourceLines } from './source-lines.js';

/** Problems with reading or parsing files come first, since they may cause the others. */
export function withDiagnostics(report: Report, project: Project, levels: Levels): Report {
  const problems = [...project.problems, ...report.problems, ...runRules(report)];
  const linesOf = sourceLines(project.host, project.base);
  return {
    ...report,
    problems: applyPolicy(problems, levels, linesOf).map((problem) => completed(problem, project)),
  };
}

function completed(problem: Problem, project: Project): Problem {
  const withRange = <T extends RelatedPlace>(place: T): T => ({
    ...place,
    range: place.location && project.rangeOf(place.location),
  });
  return {
    ...withRange(problem),
    related: problem.related?.map(withRange),
    fixes: problem.fixes ?? [],
  };
}

/** Findings inside a library are left out, since the user cannot fix them. */
function runRules(report: Report): Problem[] {
  return frameworkOf(report).rules.flatMap(({ code, severity, find }) => {
    const own = (find?.(report) ?? []).filter(
      ({ location }) => location && !isLibraryFile(location.file),
    );
    // Deduplicate: a condition on a class is evaluated more than once, and a module can have
    // several instances.
    const distinct = new Map(
      own.map((finding) => [
        JSON.stringify([finding.message, finding.location, finding.ring]),
        finding,
      ]),
    );
    return [...distinct.values()].map((finding) => ({ code, severity, ...finding }));
  });
}
