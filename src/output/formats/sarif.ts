import { createHash } from 'node:crypto';
import type * as Sarif from 'sarif';
import { RULES } from '../../frameworks/index.js';
import { groupBy } from '../../model/index.js';
import type { Fix, Location, Problem, RelatedPlace } from '../../model/index.js';
import { findingOf, identityOf, version1IdentityOf } from '../../queries/baseline.js';
import type { CheckResult } from '../../queries/check.js';
import type { View } from '../layout.js';
import { describeProblem, shownProblems } from '../problems.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

interface Run {
  version: string;
  /** Returns a file's path relative to the repository root. */
  pathOf(file: string): string;
}

export function checkAsSarif(
  { problems, applications }: CheckResult,
  view: View,
  { version, pathOf }: Run,
): object {
  const artifact = (file: string): Sarif.ArtifactLocation => ({
    uri: pathOf(file).split('/').map(encodeURIComponent).join('/'),
  });
  const physical = ({ file, line, column, endLine, endColumn }: Location): Sarif.Location => ({
    physicalLocation: {
      artifactLocation: artifact(file),
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  const fixOf = ({ title, edits }: Fix): Sarif.Fix => ({
    description: messageOf(title),
    artifactChanges: [...groupBy(edits, ({ range }) => range.file)].map(([file, inFile]) => ({
      artifactLocation: artifact(file),
      replacements: inFile.map(({ range, newText }) => ({
        deletedRegion: { charOffset: range.start, charLength: range.end - range.start },
        insertedContent: { text: newText },
      })),
    })),
  });
  const occurrences = new Map<string, number>();
  /** Numbers the problems of one file that share a key, so that GitHub does not merge them. */
  const githubFingerprintOf = (problem: Problem, file: string | undefined): string => {
    const hash = hashOf(identityOf(problem));
    const group = JSON.stringify([hash, file]);
    const occurrence = (occurrences.get(group) ?? 0) + 1;
    occurrences.set(group, occurrence);
    return `${hash}:${occurrence}`;
  };
  const result = (problem: Problem): Sarif.Result => {
    const { code, severity, related = [], fixes = [], ring: cycle = [] } = problem;
    const places: RelatedPlace[] = [
      ...cycle.map(({ from, via, location }) => ({ message: `${from}: ${via}`, location })),
      ...related,
    ];
    // GitHub code scanning rejects a result that has no location.
    const location = problem.location ?? applications[0]?.location;
    return {
      ruleId: code,
      ruleIndex: RULES.findIndex((rule) => rule.code === code),
      level: LEVELS[severity],
      message: messageOf(describeProblem(problem).join('\n')),
      locations: location ? [physical(location)] : [],
      relatedLocations: places.flatMap(({ message, location: at }, id) =>
        at ? [{ id, ...physical(at), message: messageOf(message) }] : [],
      ),
      fixes: fixes.length > 0 ? fixes.map(fixOf) : undefined,
      partialFingerprints: {
        // Kept for compatibility, although this fingerprint changes when a message is reworded.
        'beanscope/v1': hashOf(version1IdentityOf(findingOf(problem))),
        'beanscope/v2': hashOf(identityOf(problem)),
        // GitHub code scanning reads only this key.
        primaryLocationLineHash: githubFingerprintOf(problem, location?.file),
      },
    };
  };
  const rules = RULES.map(({ code, summary, explanation = '', severity }) => ({
    id: code,
    shortDescription: messageOf(summary),
    fullDescription: messageOf(`${summary} ${explanation}`.trim()),
    help: { text: `"beans rules ${code}" shows a wrong and a right example.` },
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  const log: Sarif.Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'beanscope', version, rules } },
        results: shownProblems(problems, view).map(result),
      },
    ],
  };
  return log;
}

const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Escapes links, `[text](target)`, and placeholders, `{0}` (SARIF 2.1.0, 3.11.5 and 3.11.6). */
const messageOf = (text: string): Sarif.MultiformatMessageString => ({
  text: text.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]').replace(/[{}]/g, '$&$&'),
});
