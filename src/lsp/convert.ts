// Converts a report's places, problems and fixes to the protocol's.
import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticSeverity } from 'vscode-languageserver';
import type * as Lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Host, isInside, toPosix } from '../host/index.js';
import { groupBy, isLibraryFile, rootCause } from '../model/index.js';
import type { Fix, Location, Problem, Span } from '../model/index.js';
import { describeProblem } from '../output/problems.js';
import { fileOf } from '../session/fixing/trial.js';
import type { ServedProject } from './project.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Hint,
};

/** Analysis knows a file by its real path, but the editor may have reached it through a link. */
export class Uris {
  private readonly spellings = new Map<string, string>();

  realpathOf(given: string): string {
    const disk = new Host();
    const exists = disk.isFile(given) || disk.isFolder(given);
    const real = exists
      ? disk.realpath(given)
      : `${disk.realpath(dirname(given))}/${basename(given)}`;
    if (real !== toPosix(given)) this.spellings.set(real, toPosix(given));
    return real;
  }

  of(path: string): string {
    const [real = '', given = ''] =
      [...this.spellings].findLast(([each]) => isInside(each, path)) ?? [];
    return pathToFileURL(given + path.slice(real.length)).href;
  }
}

export function rangeOf({ line, column, endLine = line, endColumn = column }: Span): Lsp.Range {
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: endLine - 1, character: endColumn - 1 },
  };
}

export function locationOf(project: ServedProject, uris: Uris, place: Location): Lsp.Location {
  return { uri: uris.of(fileOf(project.analysis?.root ?? '', place.file)), range: rangeOf(place) };
}

/** A problem inside a library, or with no place, is shown on the application's root. */
export function placeOf({ analysis }: ServedProject, { location }: Problem): Location | undefined {
  return location && !isLibraryFile(location.file)
    ? location
    : analysis?.reports[0]?.application.location;
}

export function diagnosticOf(project: ServedProject, uris: Uris, problem: Problem): Lsp.Diagnostic {
  const { code, severity, related = [], ring: cycle = [], unknown } = problem;
  const places = [
    ...cycle.map(({ from, via, location }) => ({ message: `${from}: ${via}`, location })),
    ...related,
    ...(unknown ? [rootCause(unknown)] : []),
  ];
  const unplaced = related.filter(({ location }) => !location);
  return {
    source: 'beanscope',
    code,
    severity: SEVERITIES[severity],
    range: rangeOf(placeOf(project, problem) ?? { line: 1, column: 1 }),
    message: describeProblem({ ...problem, related: unplaced }).join('\n'),
    relatedInformation: places.flatMap(({ message, location }) =>
      location ? [{ message, location: locationOf(project, uris, location) }] : [],
    ),
  };
}

export function diagnosticsOf(
  project: ServedProject,
  uris: Uris,
): { uri: string; diagnostic: Lsp.Diagnostic }[] {
  return project.problems.flatMap((problem) => {
    const place = placeOf(project, problem);
    const diagnostic = diagnosticOf(project, uris, problem);
    return place ? [{ uri: locationOf(project, uris, place).uri, diagnostic }] : [];
  });
}

export function workspaceEditOf(project: ServedProject, uris: Uris, fix: Fix): Lsp.WorkspaceEdit {
  const byPath = groupBy(fix.edits, ({ range }) =>
    fileOf(project.analysis?.root ?? '', range.file),
  );
  const changes = [...byPath].map(([path, edits]): [string, Lsp.TextEdit[]] => {
    const document = TextDocument.create('', '', 0, project.session.host.read(path).text ?? '');
    const converted = edits.map(({ range, newText }) => ({
      range: { start: document.positionAt(range.start), end: document.positionAt(range.end) },
      newText,
    }));
    return [uris.of(path), converted];
  });
  return { changes: Object.fromEntries(changes) };
}
