// Converts a NestJS report's imports and injections into graph edges for the cycle rules.
import type { Edge, Location, Report, CycleLink } from '../../../model/index.js';

interface Endpoint {
  name: string;
  /** Where its class is declared. Absent if the token is not a class. */
  declared: Location | undefined;
}

export interface Link extends Edge<string> {
  kind: 'module' | 'provider';
  source: Endpoint;
  target: Endpoint;
  via: string;
  location: Location | undefined;
  isForward: boolean;
}

export function moduleLinks({ configurationClasses }: Report): Link[] {
  const endpoints = new Map(
    configurationClasses.map(({ id, simpleName, location }) => [
      id,
      { name: simpleName, declared: location },
    ]),
  );
  return configurationClasses.flatMap(({ id, importChains }) =>
    importChains.flatMap(({ from = '', links, forwardRef = false }): Link[] => {
      const [source, target] = [endpoints.get(from), endpoints.get(id)];
      if (!source || !target) return [];
      const via = forwardRef ? 'imports, by forwardRef' : 'imports';
      return [
        {
          kind: 'module',
          from,
          to: id,
          source,
          target,
          via,
          location: links[0]?.location,
          isForward: forwardRef,
        },
      ];
    }),
  );
}

export function providerLinks({ beans }: Report): Link[] {
  const byId = new Map(beans.map((bean) => [bean.id, bean]));
  return beans.flatMap(({ id: from, name, location: declared, dependencies }) =>
    dependencies.map(({ id: to, name: token, via, location, forwardRef = false }): Link => {
      const bean = byId.get(to);
      const isOwnToken = bean?.form === 'class' && bean.type === token;
      return {
        kind: 'provider',
        from,
        to,
        source: { name, declared },
        target: { name: token, declared: isOwnToken ? bean.location : undefined },
        via: forwardRef ? `${via}, by forwardRef` : via,
        location,
        isForward: forwardRef,
      };
    }),
  );
}

export const asCycle = (links: Link[]): CycleLink[] =>
  links.map(({ source, via, location }) => ({ from: source.name, via, location }));
