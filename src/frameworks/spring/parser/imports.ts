import type { Annotation, Annotations } from '../metadata/annotations.js';
import { elementsOf, UnknownValue, type Plain } from '../user-code/runtime.js';
import type { Route } from './configuration-class.js';

const BUILT_IN_REGISTRARS = [
  'AutoConfigurationPackage',
  'ConfigurationPropertiesScan',
  'EnableConfigurationProperties',
] as const;

/** One thing to import, and the route that leads to it. */
export interface ImportCandidate extends Route {
  /** A class, `() => Class`, a qualified name, or an unknown. */
  reference: Plain;
  /** Set in place of `reference` for the selector that `@EnableAutoConfiguration` imports. */
  autoConfiguration?: Annotation;
  /** Set in place of `reference` for a decorator that imports one of Spring's own registrars. */
  builtIn?: Annotation;
}

/**
 * Collects imports depth first. At each level, the imports of composed annotations come before
 * those of a direct `@Import`.
 */
export function collectImports(annotations: Annotations): ImportCandidate[] {
  const collect = (level: Annotation[]): ImportCandidate[] => [
    ...level.flatMap((annotation) => {
      if (BUILT_IN_REGISTRARS.some((name) => annotation.is(name))) {
        return [{ ...routeOf(annotation), reference: undefined, builtIn: annotation }];
      }
      const own = annotation.is('EnableAutoConfiguration')
        ? [autoConfigurationImport(annotation)]
        : [];
      return [...collect(annotation.carried), ...own];
    }),
    ...level
      .filter((annotation) => annotation.is('Import'))
      .flatMap((annotation) => candidatesIn(annotation.attributes.value, routeOf(annotation))),
  ];
  const seen = new Set<Plain>();
  return collect(annotations.written).filter(({ reference, uncertainty }) => {
    if (reference !== undefined && seen.has(reference)) return false;
    if (!uncertainty) seen.add(reference);
    return true;
  });
}

/** Converts a list of classes to candidates. Its elements may be uncertain or unknown. */
export function candidatesIn(list: Plain, route: Route): ImportCandidate[] {
  const { elements, gap } = elementsOf(list, route.uncertainty);
  const known = elements.map(({ value, uncertainty }) => ({
    ...route,
    reference: value,
    uncertainty,
  }));
  return gap ? [...known, { ...route, reference: new UnknownValue(gap) }] : known;
}

export function routeOf(annotation: Annotation, kind: Route['kind'] = 'import'): Route {
  const links = [{ label: annotation.path, location: annotation.location }];
  return { kind, links, start: annotation.root.location };
}

function autoConfigurationImport(annotation: Annotation): ImportCandidate {
  const route = routeOf(annotation, 'auto-configuration');
  return { ...route, reference: undefined, autoConfiguration: annotation };
}
