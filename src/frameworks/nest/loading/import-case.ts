import type { Context } from '../context.js';

/** Reports each import that would find its file if letter case did not matter. */
export function reportWrongCase({ loader, project, trace, reportedImports }: Context): void {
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
