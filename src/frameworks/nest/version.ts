// Behaviour that differs between NestJS versions. Minor and patch releases differ too.
import { dirname } from 'node:path';
import semver from 'semver';
import { enclosingPackage, readJson } from '../../source/index.js';
import type { Loader } from './loading/loader.js';

/** The releases of `@nestjs/core` that have each behaviour. */
const RELEASES = {
  /** Equal dynamic modules are one instance. */
  comparesModulesByValue: '<11',
  /** A cycle of two providers can fail if only one side has a `forwardRef`. */
  needsForwardRefOnBothSides: '<11',
  /** A look-up keeps searching later imports after it finds an instantiated provider. */
  looksPastResolved: '<11.1.29',
  /** Start-up resolves the dependencies of request-scoped and unused transient providers. */
  checksScopedProviders: '<11.1.20 || >=12.2.0',
  /** Start-up loads what a request-scoped provider needs, and so meets its cycles. */
  loadsScopedProviders: '<11.1.20',
  /** Two providers that wait for each other throw, rather than hang. */
  detectsMutualWait: '>=10.1.0',
  /** A consumer of an alias is given the alias's target directly. */
  skipsAliases: '>=11.2.10 <12 || >=12.5.0',
  /** A subclass with its own constructor does not inherit `@Optional()` parameters. */
  resetsOptionalParameters: '>=12.1.0',
  /** The enhancers of a `useClass` provider's class are instantiated. */
  scansCustomProviders: '>=11.2.8 <12 || >=12.2.0',
  /** A singleton `APP_GUARD` or the like may not need a request-scoped provider. */
  checksGlobalEnhancerScope: '>=11.2.8 <12 || >=12.1.3',
  /** An `APP_GUARD` or the like must have the method of its kind. */
  checksGlobalEnhancerMethod: '>=11.2.10 <12 || >=12.5.0',
  /** A provider with `provide` and nothing to use throws, rather than being ignored. */
  rejectsEmptyProvider: '>=10.2.0',
  /** `get()` throws for a singleton that needs a request-scoped provider. */
  getChecksDependencies: '>=11.1.9',
  /** A transient class does not override an earlier provider of its token. */
  keepsProviderOverTransient: '>=10.4.9',
  /** The same, for a request-scoped class. */
  keepsProviderOverRequestScoped: '>=11.0.12',
  /** `HttpAdapterHost` is also provided under its name. */
  providesAdapterHostByName: '<10',
};

export type Behaviour = Record<keyof typeof RELEASES, boolean>;

/** With nothing installed, a behaviour counts only if every release in the declared range has it. */
export function behaviourOf({
  project,
  coreFile,
}: Pick<Loader, 'project' | 'coreFile'>): Behaviour {
  const installed =
    coreFile && readJson(project.host, `${dirname(coreFile)}/package.json`)?.version;
  const declared = enclosingPackage(project, project.root)?.dependencies['@nestjs/core'];
  const version = semver.coerce(String(installed))?.version;
  const range = version ?? (declared ? semver.validRange(declared) : null);
  const entries = Object.entries(RELEASES).map(([name, releases]) => [
    name,
    range !== null && semver.subset(range, releases),
  ]);
  return Object.fromEntries(entries) as Behaviour;
}
