// Spring Boot's `SpringApplication.run`, from the environment to the runners.
import { emptyReport, type Application, type Report, type StepKind } from '../../model/index.js';
import type { Settings } from '../shared/engine.js';
import { loadFactoryClasses } from './auto-configuration/factories.js';
import { BeanDefinition } from './bean-definition.js';
import { absenceFor } from './conditions/condition-evaluator.js';
import { Context } from './context.js';
import { Arguments } from './environment/arguments.js';
import { prepareEnvironment } from './environment/prepare.js';
import { replayLoading } from './file-loading.js';
import type { ClassLoader } from './metadata/class-loader.js';
import type { ClassMetadata } from './metadata/class-metadata.js';
import { rankOfObject, sortByRank } from './ordering.js';
import { scannedName } from './parser/bean-names.js';
import { ConfigurationClassPostProcessor } from './parser/configuration-class-post-processor.js';
import { linkTo } from './parser/configuration-class.js';
import { PostProcessors } from './post-processors.js';
import { finishReport } from './report.js';
import { afterSingletons, callRunners } from './runners.js';
import { runTask, type Task } from './task.js';

/** Simulates start-up with the evaluator, and returns the report. */
export function analyzeStartUp(
  classes: ClassLoader,
  main: ClassMetadata,
  application: Application,
  settings: Settings,
): Report {
  const context = new Context(
    classes,
    classes.runtime,
    emptyReport('spring', application),
    new Arguments(settings.args),
  );
  classes.noteUse(main);
  const { trace, factory, result } = context;
  const parsing = runTask(startUp(context, main, settings));
  result.destructionOrder = factory.disposer.order();
  const { problems, cycles } = replayLoading(classes.project, classes.loadedFiles);
  for (const problem of problems) context.report(problem);
  result.fileCycles = cycles;
  const heading = 'wire the beans that are created on first use';
  trace.within(trace.step('first-use', heading, { phase: 'creation' }), () =>
    factory.tryRemainingBeans(),
  );
  context.properties.warnOfUnknownKeys();
  return finishReport(context, parsing);
}

/** `beforeCreation` is called once the definitions are final. */
export function* startUp(
  context: Context,
  main: ClassMetadata,
  settings: Settings,
  beforeCreation?: () => void,
): Task<ConfigurationClassPostProcessor> {
  const { trace, environment, registry, factory, classes, events, lifecycles } = context;
  classes.newDefinition = (given) => context.api.definitions.create(given);
  classes.callStatic = (method, args) => context.api.callStatic(method, args);
  context.result.autoConfiguration.disabled = 'the application has no @EnableAutoConfiguration';
  const parsing = new ConfigurationClassPostProcessor(context);
  const postProcessors = new PostProcessors(context, parsing);

  const preparing = trace.begin('environment', 'prepare the environment');
  events.listeners.addListed();
  yield* prepareEnvironment(context, settings);
  yield* events.publishOwn('ApplicationEnvironmentPreparedEvent');
  trace.end(preparing);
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
  beforeCreation?.();
  function* stage(kind: StepKind, heading: string, ...tasks: Task<void>[]): Task<void> {
    const step = trace.begin(kind, heading, { phase: 'creation' });
    for (const task of tasks) {
      // A bean may have closed the context.
      if (!factory.disposer.hasBegunClosing) yield* task;
    }
    trace.end(step);
  }
  yield* stage(
    'bean-post-processors',
    'register the bean post-processors',
    postProcessors.registerBeanPostProcessors(),
  );
  yield* stage(
    'singletons',
    'create the singletons',
    events.registerListenerBeans(),
    factory.preInstantiateSingletons(),
    afterSingletons(context),
  );
  yield* stage(
    'runners',
    'start the application',
    lifecycles.start(),
    events.publishOwn('ContextRefreshedEvent'),
    events.publishOwn('ApplicationStartedEvent'),
    callRunners(context),
    events.publishOwn('ApplicationReadyEvent'),
  );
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
