// Where NestJS's versions differ. Its minor releases differ too, so its own files are asked.
import { dirname } from 'node:path';
import { enclosingPackage, readJson } from '../../source/index.js';
import type { Loader } from './loading/loader.js';

export interface Behaviour {
  /** Up to NestJS 10, equal dynamic modules are one instance. */
  comparesModulesByValue: boolean;
  /** Whether start-up looks up what a request-scoped or unused transient provider needs. */
  checksScopedProviders: boolean;
  /** Whether `@Optional()` stops at a subclass that has a constructor of its own. */
  resetsOptionalParameters: boolean;
  /** Whether a look-up goes on past an exported provider that has been made already. */
  looksPastResolved: boolean;
  /** Whether two providers that need each other can fail with a `forwardRef` on one side only. */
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
