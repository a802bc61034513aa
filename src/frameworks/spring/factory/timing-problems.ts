// Problems for a bean look-up that happens too early or too late.
import { withoutPath, type Location, type Problem } from '../../../model/index.js';
import type { Wait } from '../task.js';
import type { Creation } from './creation.js';

export function unfinishedBean(
  waiting: Creation | undefined,
  wait: Wait,
  location: Location | undefined,
): Problem {
  const name = withoutPath(waiting?.name ?? wait.label);
  const isNamed = wait.label === waiting?.name;
  return {
    code: 'unfinished-bean',
    key: ['look-up', name],
    severity: 'error',
    message: `A synchronous look-up needs ${name}, which is created asynchronously and is not ready.`,
    help: `Inject ${name} or use @DependsOn so that it is created first, or await getBeanAsync().`,
    location: location ?? wait.location,
    related: isNamed ? [] : [{ message: `it waits for ${wait.label}`, location: wait.location }],
    unknown: waiting?.uncertainty,
  };
}

export function contextClosed(name: string, location: Location | undefined): Problem {
  return {
    code: 'context-closed',
    key: ['bean', withoutPath(name)],
    severity: 'error',
    message: `${withoutPath(name)} is requested while the context is closing or closed.`,
    help: 'Inject it into the bean that needs it, so that it is destroyed after that bean.',
    location,
  };
}
