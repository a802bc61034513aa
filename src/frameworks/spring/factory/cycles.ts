import { cycleKey, withoutPath, type Problem } from '../../../model/index.js';
import type { Creation, Request } from './creation.js';

/** `ring` are the beans under way, of which the last asks for the first with `closing`. */
export function circularDependency(
  cycle: Creation[],
  closing: Request,
  canBeEarly: boolean,
): Problem {
  const requests = [...cycle.slice(1).map(({ request }) => request), closing];
  const links = cycle.map(({ name }, index) => ({
    from: withoutPath(name),
    via: requests[index]?.via ?? '',
    location: requests[index]?.location,
  }));
  const canBeLazy = requests.some(({ via }) => /parameter|field/.test(via));
  const lazily = canBeLazy ? ', or put @Lazy() on one of its injection points' : '';
  const allowing = canBeEarly
    ? ' spring.main.allow-circular-references=true would also let it start.'
    : '';
  return {
    code: 'circular-dependency',
    key: cycleKey(links),
    severity: 'error',
    message:
      cycle.length === 1
        ? `${links[0]?.from} needs itself.`
        : `${cycle.length} beans need each other in a ring.`,
    help: `Remove one link of the ring${lazily}.${allowing}`,
    location: links.findLast(({ location }) => location)?.location,
    ring: links,
    unknown: [...cycle, ...requests].map(({ uncertainty }) => uncertainty).find(Boolean),
  };
}

/** A bean was injected unfinished to close a ring, and a post-processor has then replaced it. */
export function replacedAfterInjection({ name, definition }: Creation, holder: string): Problem {
  return {
    code: 'circular-dependency',
    key: ['replaced-after-injection', withoutPath(holder), withoutPath(name)],
    severity: 'error',
    message: `${withoutPath(holder)} got ${withoutPath(name)} unfinished, to close a ring, and a post-processor has replaced that bean since.`,
    help: 'Remove one link of the ring, or put @Lazy() on one of its injection points.',
    location: definition.location,
  };
}
