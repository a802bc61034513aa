import semver from 'semver';

/** The releases of InversifyJS that have each behaviour. */
const RELEASES = {
  /** The API, metadata and look-up rules from before the rewrite. */
  isLegacy: '<7',
  /** A class must have `@injectable()`, and parameters with a default value are not injected. */
  needsInjectable: '<6.1',
  /** `load()`, `unbind()` and `rebind()` return promises, and their twins end in `Sync`. */
  isAsyncByDefault: '7',
};

export type Behaviour = Record<keyof typeof RELEASES, boolean>;

/** If the version is unknown, the latest behaviour applies. */
export function behaviourOf(version: string | undefined): Behaviour {
  const entries = Object.entries(RELEASES).map(([name, releases]) => [
    name,
    version !== undefined && semver.satisfies(version, releases),
  ]);
  return Object.fromEntries(entries) as Behaviour;
}
