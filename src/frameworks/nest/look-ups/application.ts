// Checks the look-ups of an application: those that start-up reaches, then those that may come later.
import { ONLY_ON_FIRST_USE } from '../../../model/index.js';
import type { Dependency, Problem } from '../../../model/index.js';
import type { Container } from '../container.js';
import type { NestModule, Provider } from '../graph.js';
import type { Start } from '../loading/factory.js';
import { AT_RUN_TIME, ContainerApi, type Request } from './api.js';
import { callOf } from './failures.js';
import { Instances } from './instances.js';
import { Requests } from './requests.js';

const INITIALIZING_METHODS = ['init', 'listen', 'startAllMicroservices'];

/** Returns the modules that are loaded only after start-up. They are not left in the graph. */
export function checkLookUps(container: Container, start: Start): NestModule[] {
  const { context } = container;
  const requests = new Requests(container);
  let isStartingUp = true;

  const perform = (request: Request, caller: Provider | undefined): Provider[] => {
    let found: Provider[] = [];
    const work = (): void => void (found = requests.perform(request));
    // A module that start-up loads joins the graph, so its steps belong in the trace.
    const isTraced = isStartingUp && (!request.isCaught || request.method === 'load');
    if (isTraced) work();
    const problems = isTraced ? [] : context.aside(work);
    for (const problem of problems) context.trace.report(softened(problem, request));
    for (const provider of found) noteConsumer(provider, request, caller);
    return found;
  };
  const api = new ContainerApi(context.evaluator, (request) => {
    // A library often probes for providers that are optional.
    if (!context.isOwn(request.location)) return AT_RUN_TIME;
    const uncertainty = request.uncertainty ?? instances.uncertainty;
    const found = perform({ ...request, uncertainty }, instances.current);
    const isSingle = found.length === 1 && !('each' in request && request.each);
    return isSingle ? instances.of(found[0]) : AT_RUN_TIME;
  });
  const instances: Instances = new Instances(container, api);

  instances.createSingletons();
  start.finder.module = context.modules[0];
  for (const request of start.requests) {
    if (request.method === 'load' || context.isOwn(request.location)) perform(request, undefined);
  }
  if (initializes(start)) instances.initialize();
  instances.createSingletons();

  isStartingUp = false;
  const atStartUp = context.modules.length;
  // These methods do the application's real work, of which only the look-ups matter here.
  context.evaluator.withoutUnrelatedPackages(() => instances.callMethods());
  return context.modules.splice(atStartUp);
}

/** With no entry file, the application is assumed to be started as usual. */
const initializes = ({ method, calls, location }: Start): boolean =>
  !location ||
  method === 'createApplicationContext' ||
  INITIALIZING_METHODS.some((name) => calls.has(name));

/** A problem that does not stop start-up. */
function softened(problem: Problem, { isCaught }: Request): Problem {
  const message = isCaught ? 'the code catches the exception' : ONLY_ON_FIRST_USE;
  const related = (problem.related ?? []).filter((each) => each.message !== message);
  return {
    ...problem,
    severity: isCaught ? 'info' : 'warning',
    related: [...related, { message }],
    step: undefined,
  };
}

function noteConsumer(provider: Provider, request: Request, caller: Provider | undefined): void {
  if (!('token' in request)) return;
  const { location } = request;
  const name = caller?.name ?? location?.file ?? '';
  const consumer: Dependency = {
    id: caller?.id || name,
    name,
    module: caller?.module.name,
    moduleCall: caller?.module.call,
    via: callOf(request),
    location,
  };
  provider.lookUps = [...(provider.lookUps ?? []), consumer];
}
