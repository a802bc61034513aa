import { cycleKey, withoutPath, type Problem } from '../../../model/index.js';
import { ContainerError } from '../user-code/runtime.js';
import type { Creation, Request } from './creation.js';

/** Abandons the creation of a bean whose request has `skipsCycles`. */
export class SkippedCycle extends ContainerError {}

/**
 * `cycle` lists the beans in creation, and `closing` is the last one's request for the first.
 * `hasEarlyReference` means that allowing circular references would resolve the cycle.
 */
export function circularDependency(
  cycle: Creation[],
  closing: Request,
  hasEarlyReference: boolean,
): Problem {
  const requests = [...cycle.slice(1).map(({ request }) => request), closing];
  const links = cycle.map(({ name }, index) => ({
    from: withoutPath(name),
    via: requests[index]?.via ?? '',
    location: requests[index]?.location,
  }));
  const canBeLazy = requests.some(({ via }) => /parameter|field/.test(via));
  const lazyHint = canBeLazy ? ', or put @Lazy() on one of its injection points' : '';
  const propertyHint = hasEarlyReference
    ? ' spring.main.allow-circular-references=true would also let it start.'
    : '';
  return {
    code: 'circular-dependency',
    key: cycleKey(links),
    severity: 'error',
    message:
      cycle.length === 1
        ? `${links[0]?.from} depends on itself.`
        : `${cycle.length} beans depend on each other in a cycle.`,
    help: `Remove one dependency from the cycle${lazyHint}.${propertyHint}`,
    location: links.findLast(({ location }) => location)?.location,
    ring: links,
    unknown: [...cycle, ...requests].map(({ uncertainty }) => uncertainty).find(Boolean),
  };
}

/** A bean's early reference was injected to resolve a cycle, then a post-processor replaced it. */
export function replacedAfterInjection({ name, definition }: Creation, holder: string): Problem {
  return {
    code: 'circular-dependency',
    key: ['replaced-after-injection', withoutPath(holder), withoutPath(name)],
    severity: 'error',
    message: `${withoutPath(holder)} received an early reference to ${withoutPath(name)} to resolve a cycle, but a post-processor then replaced that bean.`,
    help: 'Remove one dependency from the cycle, or put @Lazy() on one of its injection points.',
    location: definition.location,
  };
}
