// Spring Boot's `SpringApplication.run`, from the environment to the runners.
import { emptyReport, type Application, type Report, type StepKind } from '../../model/index.js';
import type { Settings } from '../shared/engine.js';
import { loadFactoryClasses } from './auto-configuration/factories.js';
import { BeanDefinition } from './bean-definition.js';
import { absenceFor } from './conditions/condition-evaluator.js';
import { Context } from './context.js';
import { prepareEnvironment } from './environment/config-data.js';
import { methodCall } from './factory/callbacks.js';
import type { ClassLoader } from './metadata/class-loader.js';
import type { ClassMetadata } from './metadata/class-metadata.js';
import { rankOfBean, rankOfObject, sortByRank } from './ordering.js';
import { scannedName } from './parser/bean-names.js';
import { ConfigurationClassPostProcessor } from './parser/configuration-class-post-processor.js';
import { linkTo } from './parser/configuration-class.js';
import { PostProcessors } from './post-processors.js';
import { finishReport } from './report.js';
import { runTask, type Task } from './task.js';
import { awaited, isAwaited } from './user-code/hooks.js';

/** Simulates start-up with the evaluator, and returns the report. */
export function analyzeStartUp(
  classes: ClassLoader,
  main: ClassMetadata,
  application: Application,
  settings: Settings,
): Report {
  const context = new Context(classes, classes.runtime, emptyReport('spring', application));
  const { trace, factory, result } = context;
  const parsing = runTask(startUp(context, main, settings, []));
  result.destructionOrder = factory.disposer.order();
  const heading = 'wire the beans that are created on first use';
  trace.within(trace.step('first-use', heading, { phase: 'creation' }), () =>
    factory.tryRemainingBeans(),
  );
  return finishReport(context, parsing);
}

/** `args` are passed to each `CommandLineRunner`. */
export function* startUp(
  context: Context,
  main: ClassMetadata,
  settings: Settings,
  args: readonly string[],
): Task<ConfigurationClassPostProcessor> {
  const { trace, environment, registry, factory, classes } = context;
  classes.newDefinition = (given) => context.api.definitions.create(given);
  context.result.autoConfiguration.disabled = 'the application has no @EnableAutoConfiguration';
  const parsing = new ConfigurationClassPostProcessor(context);
  const postProcessors = new PostProcessors(context, parsing);

  trace.within(trace.step('environment', 'prepare the environment'), () =>
    prepareEnvironment(context, settings),
  );
  yield* applyInitializers(context);
  registry.allowOverriding = environment.getFlag(
    'spring.main.allow-bean-definition-overriding',
    false,
  );
  factory.allowCircularReferences = environment.getFlag(
    'spring.main.allow-circular-references',
    false,
  );
  registerApplication(context, main);

  yield* postProcessors.invokeBeanFactoryPostProcessors();
  factory.frozen = true;
  const stages: [StepKind, string, Task<void>][] = [
    [
      'bean-post-processors',
      'register the bean post-processors',
      postProcessors.registerBeanPostProcessors(),
    ],
    ['singletons', 'create the singletons', factory.preInstantiateSingletons()],
    ['runners', 'call the runners', callRunners(context, args)],
  ];
  for (const [kind, heading, stage] of stages) {
    const step = trace.begin(kind, heading, { phase: 'creation' });
    yield* stage;
    trace.end(step);
  }
  return parsing;
}

function* applyInitializers(context: Context): Task<void> {
  const { hooks, trace, api } = context;
  const initializers = loadFactoryClasses(context, 'ApplicationContextInitializer').map((type) =>
    hooks.create(type, false),
  );
  for (const initializer of sortByRank(initializers, (each) => rankOfObject(context, each))) {
    const link = hooks.linkTo(initializer, 'initialize');
    const step = trace.begin('initializer', `run ${link.label}`, {
      location: link.location,
      call: link.label,
    });
    const call = hooks.callWithRegistry(initializer, 'initialize', [api.applicationContext]);
    yield* context.performAs({ kind: 'initializer', links: [link] }, undefined, call);
    trace.end(step);
  }
}

function registerApplication(context: Context, main: ClassMetadata): void {
  const definition = BeanDefinition.forClass(main, { kind: 'application', links: [linkTo(main)] });
  const name = scannedName(main);
  const { refusal, unknown } = context.conditions.forClass(main);
  definition.unknown ??= unknown;
  if (!refusal) return void context.attempt(() => context.registry.register(name, definition));
  const absence = absenceFor(refusal);
  context.records.leaveOut(main, name, definition.origin, absence);
}

function* callRunners(context: Context, args: readonly string[]): Task<void> {
  const { registry, factory, runtime, hooks } = context;
  const names = registry.namesForRole('CommandLineRunner');
  const runners = yield* factory.getBeans(names, { via: 'start-up' });
  const sorted = sortByRank(runners, ({ name, object }) =>
    rankOfBean(context, object, registry.find(name)),
  );
  for (const { name, object } of sorted) {
    if (factory.disposer.isClosing) return;
    const { label, location, className } = hooks.linkTo(object, 'run');
    const uncertainty = factory.uncertaintyOf(name);
    const called = context.under(uncertainty, () => runtime.invoke(object, 'run', [...args]));
    const call = {
      ...methodCall(className, 'run'),
      via: 'CommandLineRunner',
      location,
      awaited: isAwaited(called),
    };
    factory.lifecycleOf(name).push({ stage: 'run', ...call });
    const result = yield* awaited(called, label, location);
    // Analysis passes no command-line arguments, so a runner that throws here may succeed in a real
    // run.
    if (result.status === 'threw' && !runtime.isLive) continue;
    context.under(uncertainty, () => hooks.settle(result, label, 'bean'));
  }
}
