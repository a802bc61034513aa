// Answers the editor's questions about a place in a file.
import { CodeActionKind, MarkupKind } from 'vscode-languageserver';
import type * as Lsp from 'vscode-languageserver';
import { contains, distinctValues, type Bean, type Location, type Report } from '../model/index.js';
import { hoverOnBean, hoverOnInjection } from '../output/hover.js';
import { beansAt, injectionsAt, injectionsInto, type Injection } from '../queries/places.js';
import { diagnosticOf, locationOf, placeOf, workspaceEditOf, type Uris } from './convert.js';
import type { Queries, Query } from './messages.js';
import type { ServedProject } from './project.js';

const HOVER_PARTS = 5;

/** What one application has at the cursor. An injection point hides the provider entry around it. */
interface Found {
  project: ServedProject;
  report: Report;
  injections: Injection[];
  beans: Bean[];
}

const pointIn = (file: string, { line, character }: Lsp.Position): Location => ({
  file,
  line: line + 1,
  column: character + 1,
});

/** The injection point of an alias is its whole entry, which also stands for the alias itself. */
const isWholeEntry = ({ consumer }: Injection): boolean => consumer.form === 'alias';

function find(projects: ServedProject[], path: string, position: Lsp.Position): Found[] {
  return projects.flatMap((project) => {
    const cursor = pointIn(project.fileFor(path), position);
    const member = project.session.memberAt(path, cursor);
    return (project.analysis?.reports ?? []).map((report) => {
      const injections = injectionsAt(report, cursor, member && { ...member, file: cursor.file });
      const beans = injections.every(isWholeEntry) ? beansAt(report, cursor) : [];
      return { project, report, injections, beans };
    });
  });
}

export function answer(
  projects: ServedProject[],
  uris: Uris,
  query: Query,
): Queries[keyof Queries]['gets'] | null {
  if (query.name === 'codeActions') {
    return distinctValues(
      projects.flatMap((each) => quickFixes(each, uris, query.path, query.range)),
    );
  }
  const found = find(projects, query.path, query.position);
  if (query.name === 'hover') return hover(found);
  const placesOf = query.name === 'definition' ? definitions : references;
  return distinctValues(
    found.flatMap((each) =>
      placesOf(each).flatMap((place) => (place ? locationOf(each.project, uris, place) : [])),
    ),
  );
}

const providersOf = ({ injections }: Found): Bean[] =>
  injections.flatMap(({ provider }) => provider ?? []);

/** An alias leads on to its target, which is what really fills the injection point. */
function definitions(found: Found): (Location | undefined)[] {
  const reached = new Set(providersOf(found));
  for (const { form, dependencies } of reached) {
    const target =
      form === 'alias' && found.report.beans.find(({ id }) => id === dependencies[0]?.id);
    if (target) reached.add(target);
  }
  const targets = [...reached].filter(({ form }) => form !== 'alias');
  return (targets.length > 0 ? targets : [...reached]).map(({ location }) => location);
}

function references(found: Found): (Location | undefined)[] {
  const providers = found.beans.length > 0 ? found.beans : providersOf(found);
  return injectionsInto(found.report, providers).map(({ dependency }) => dependency.location);
}

function hover(found: Found[]): Lsp.Hover | null {
  const parts = distinctValues(
    found.flatMap(({ report, injections, beans }) => [
      ...injections.map((injection) => hoverOnInjection(report, injection)),
      ...beans.map((bean) => hoverOnBean(report, bean)),
    ]),
  );
  if (parts.length === 0) return null;
  const rest = parts.length > HOVER_PARTS ? [`And ${parts.length - HOVER_PARTS} more.`] : [];
  const value = [...parts.slice(0, HOVER_PARTS), ...rest].join('\n\n---\n\n');
  return { contents: { kind: MarkupKind.Markdown, value } };
}

function quickFixes(
  project: ServedProject,
  uris: Uris,
  path: string,
  { start, end }: Lsp.Range,
): Lsp.CodeAction[] {
  const file = project.fileFor(path);
  const last = pointIn(file, end);
  const selection = { ...pointIn(file, start), endLine: last.line, endColumn: last.column };
  return project.problems.flatMap((problem) => {
    const place = placeOf(project, problem);
    if (!place || !(contains(place, selection) || contains(selection, place))) return [];
    return project.fixesFor(problem).map((fix) => ({
      title: fix.title,
      kind: CodeActionKind.QuickFix,
      isPreferred: fix.safe,
      diagnostics: [diagnosticOf(project, uris, problem)],
      edit: workspaceEditOf(project, uris, fix),
    }));
  });
}
