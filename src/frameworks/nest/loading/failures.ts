// What stops a file from loading, apart from import cycles.
import { rootCause } from '../../../model/index.js';
import type { Context } from '../context.js';

export function reportInvalidKeys({ loader, trace }: Context): void {
  for (const { key, location, unknown } of loader.result.invalidKeys) {
    trace.report({
      code: 'invalid-module',
      key: ['property', location?.file ?? '', key],
      severity: 'error',
      message: `@Module() has the property "${key}", so loading this file throws.`,
      help: 'It takes only "imports", "providers", "controllers" and "exports".',
      location,
      unknown,
    });
  }
}

/**
 * One warning for the project's own files that are imported and not there. A build may generate them,
 * so it is no error. Call this last: it leaves out the files that another problem already names.
 */
export function reportMissingFiles({ loader, project, trace, reportedImports }: Context): void {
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
