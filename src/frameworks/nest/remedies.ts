// The changes to a module's lists and to injection points that fix NestJS's problems.
import type { Change, Code, Location, PackageExport, Report } from '../../model/index.js';

export const fromCommon = (name: string): PackageExport => ({ name, from: '@nestjs/common' });

export const FORWARD_REF = fromCommon('forwardRef');

export const forwarded = (code: Code): Code => [FORWARD_REF, '(() => ', ...code, ')'];

export const forwardInPlace = (at: Location): Change => ({
  kind: 'replace',
  at,
  code: forwarded([{ writtenAt: at }]),
});

/** In these builds a parameter's type is read even beside a `forwardRef`, and that read can throw. */
export const readsTypes = (compiler: Report['compiler']): boolean =>
  compiler?.decoratorMetadata === true && (compiler.name === 'swc' || compiler.modules === 'esm');

export const injectLazily = (at: Location, hidesType: boolean): Change => ({
  kind: 'inject-lazily',
  at,
  inject: fromCommon('Inject'),
  wrapper: FORWARD_REF,
  hidesType,
});
