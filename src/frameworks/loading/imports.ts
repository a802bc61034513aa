// Imports that lead to no file.
import { rootCause } from '../../model/index.js';
import type { LoadContext } from './context.js';

/** Reports each import that would find its file if letter case did not matter. */
export function reportWrongCase({ loader, project, trace, reportedImports }: LoadContext): void {
  for (const { specifier, from, location, uncertainty } of loader.result.unresolvedImports) {
    const meant = project.resolver.ignoringCase(specifier, from);
    if (meant === undefined) continue;
    reportedImports.add(specifier);
    trace.report({
      code: 'undefined-import',
      key: ['letter-case', location.file, specifier],
      severity: 'error',
      message: `'${specifier}' leads to no file, because file names are case-sensitive here.`,
      help: `Spell it as the file is named: ${project.relative(meant)}.`,
      remedies: [
        {
          title: 'Spell the import as the file is named',
          safe: true,
          changes: [{ kind: 'redirect-import', at: location, file: project.relative(meant) }],
        },
      ],
      location,
      unknown: uncertainty,
    });
  }
}

/**
 * One warning for the project's own files that are imported and not there. A build may generate them,
 * so it is no error. Call this last: it leaves out the files that another problem already names.
 */
export function reportMissingFiles({ loader, project, trace, reportedImports }: LoadContext): void {
  const named = trace.problems.map(({ unknown }) => unknown && rootCause(unknown).specifier);
  const [first, ...others] = loader.result.unresolvedImports.filter(
    ({ specifier, uncertainty }) =>
      !uncertainty &&
      !project.resolver.isPackage(specifier) &&
      !reportedImports.has(specifier) &&
      !named.includes(specifier),
  );
  // Before an install, generated files are expected to be missing.
  if (!first || !loader.isInstalled()) return;
  trace.report({
    code: 'start-up-throws',
    key: ['missing-file', first.location.file, first.specifier],
    severity: 'warning',
    message: `'${first.specifier}' leads to no file, so loading throws unless the build generates it.`,
    help: 'Correct the import, or generate the file before the check.',
    location: first.location,
    related: others.map(({ specifier, location }) => ({
      message: `nor does '${specifier}' lead to one`,
      location,
    })),
  });
}
