// Behaviour that differs between NestJS versions. Minor releases differ too, so some of it is
// detected from the source of the installed injector.
import { dirname } from 'node:path';
import { enclosingPackage, readJson } from '../../source/index.js';
import type { Loader } from './loading/loader.js';

export interface Behaviour {
  /** Up to NestJS 10, equal dynamic modules are one instance. */
  comparesModulesByValue: boolean;
  /**
   * Whether start-up resolves the dependencies of request-scoped and unused transient providers.
   */
  checksScopedProviders: boolean;
  /** Whether a subclass with its own constructor does not inherit `@Optional()` parameters. */
  resetsOptionalParameters: boolean;
  /** Whether a look-up keeps searching later imports after it finds an instantiated provider. */
  looksPastResolved: boolean;
  /** Whether a cycle of two providers can fail if only one side has a `forwardRef`. */
  needsForwardRefOnBothSides: boolean;
}

export function behaviourOf(loader: Loader): Behaviour {
  const { project } = loader;
  const index = loader.resolve('@nestjs/core');
  const folder = index && dirname(index);
  const installed = folder && readJson(project.host, `${folder}/package.json`)?.version;
  const declared = enclosingPackage(project, project.root)?.dependencies['@nestjs/core'];
  const version = typeof installed === 'string' ? installed : /\d[\d.]*/.exec(declared ?? '')?.[0];
  const major = parseInt(version ?? '', 10);
  const injector = folder && project.peek(`${folder}/injector/injector.js`);
  return {
    comparesModulesByValue: major <= 10,
    checksScopedProviders: injector
      ? !injector.includes('shouldSkipProviderLoading') ||
        injector.includes('lookupSkippedProviderDependencies')
      : major <= 10,
    looksPastResolved: injector ? injector.includes('!instanceWrapperRef.forwardRef') : major <= 10,
    needsForwardRefOnBothSides: major <= 10,
    resetsOptionalParameters: injector?.includes('getConstructorOwner') ?? false,
  };
}
