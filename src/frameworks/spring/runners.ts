// The calls that beans get once all singletons exist.
import type { LifecycleStage } from '../../model/index.js';
import type { Context } from './context.js';
import { methodCall } from './factory/callbacks.js';
import type { Role } from './metadata/roles.js';
import { rankOfBean, sortByRank } from './ordering.js';
import type { Task } from './task.js';
import { awaited, isAwaited } from './user-code/hooks.js';
import type { Plain } from './user-code/runtime.js';

interface Call {
  name: string;
  object: Plain;
  role: Role;
  stage: LifecycleStage;
  method: string;
  args: Plain[];
}

export function* afterSingletons(context: Context): Task<void> {
  const { registry, factory, events } = context;
  // Spring's own processor for `@EventListener` is the first bean in this role.
  events.listeners.addMethods();
  const role = 'SmartInitializingSingleton';
  for (const name of registry.namesForRole(role)) {
    const object =
      registry.find(name)?.proxyOf || factory.factoryBeans.has(name)
        ? undefined
        : factory.existing(name);
    if (object === undefined) continue;
    yield* perform(context, {
      name,
      object,
      role,
      stage: 'start',
      method: 'afterSingletonsInstantiated',
      args: [],
    });
  }
}

/** Both kinds of runner are sorted together. */
export function* callRunners(context: Context): Task<void> {
  const { registry, factory, roles, api } = context;
  const argumentsByRole: [Role, Plain[]][] = [
    ['ApplicationRunner', [api.applicationArguments]],
    ['CommandLineRunner', [...context.args.all]],
  ];
  const names = registry
    .namesForType((symbol) => argumentsByRole.some(([role]) => roles.is(symbol, role)))
    .filter((name) => !factory.isOverridden(name) && !registry.find(name)?.proxyOf);
  const runners = yield* factory.getBeans(names, { via: 'start-up' });
  for (const { name, object } of sortByRank(runners, (each) =>
    rankOfBean(context, each.object, each.name),
  )) {
    const found = argumentsByRole.find(([role]) =>
      factory.typesOf(name).some((type) => roles.has(type, role)),
    );
    if (factory.disposer.hasBegunClosing) return;
    if (found) {
      yield* perform(context, {
        name,
        object,
        role: found[0],
        stage: 'run',
        method: 'run',
        args: found[1],
      });
    }
  }
}

function* perform(context: Context, { name, object, role, stage, method, args }: Call): Task<void> {
  const { factory, runtime, hooks } = context;
  const { label, location, className } = hooks.linkTo(object, method);
  const uncertainty = factory.uncertaintyOf(name);
  const called = context.under(uncertainty, () => runtime.invoke(object, method, args));
  factory.lifecycleOf(name).push({
    stage,
    ...methodCall(className, method),
    via: role,
    location,
    awaited: isAwaited(called),
  });
  const result = yield* awaited(called, label, location);
  // A runner often throws for want of arguments, which a check is seldom given.
  if (result.status === 'threw' && stage === 'run' && !runtime.isLive) return;
  context.under(uncertainty, () => hooks.settle(result, label, 'bean'));
}
