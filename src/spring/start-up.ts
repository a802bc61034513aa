// Spring Boot's `SpringApplication.run`, from the environment to the runners.
import type { Settings } from '../framework.js';
import { emptyReport, list, type Application, type Bean, type Report } from '../model/index.js';
import { loadFactoryClasses } from './auto-configuration/factories.js';
import { BeanDefinition } from './bean-definition.js';
import { absenceFor } from './conditions/condition-evaluator.js';
import { Context } from './context.js';
import { prepareEnvironment } from './environment/config-data.js';
import type { ClassLoader } from './metadata/class-loader.js';
import type { ClassMetadata } from './metadata/class-metadata.js';
import { rankOfBean, rankOfObject, sortByRank } from './ordering.js';
import { scannedName } from './parser/bean-names.js';
import { linkTo } from './parser/configuration-class.js';
import { ConfigurationClassPostProcessor } from './parser/configuration-class-post-processor.js';
import { PostProcessors } from './post-processors.js';
import { runTask } from './task.js';

export function startUp(
  classes: ClassLoader,
  main: ClassMetadata,
  application: Application,
  settings: Settings,
): Report {
  const context = new Context(classes, classes.runtime, emptyReport('spring', application));
  const { trace, environment, registry, factory } = context;
  classes.newDefinition = (args) => context.api.definitions.create(args);
  context.result.autoConfiguration.disabled = 'the application has no @EnableAutoConfiguration';
  const parsing = new ConfigurationClassPostProcessor(context);
  const postProcessors = new PostProcessors(context, parsing);

  trace.within(trace.step('prepare the environment'), () => prepareEnvironment(context, settings));
  applyInitializers(context);
  registry.allowOverriding = environment.getFlag(
    'spring.main.allow-bean-definition-overriding',
    false,
  );
  factory.allowCircularReferences = environment.getFlag(
    'spring.main.allow-circular-references',
    false,
  );
  registerApplication(context, main);

  postProcessors.invokeBeanFactoryPostProcessors();
  factory.frozen = true;
  const creation = (heading: string, work: () => void): void =>
    trace.within(trace.step(heading, undefined, { phase: 'creation' }), work);
  creation('register the bean post-processors', () => postProcessors.registerBeanPostProcessors());
  creation('create the singletons', () => factory.preInstantiateSingletons());
  creation('call the runners', () => callRunners(context));
  creation('wire the beans that are made on first use', () => factory.tryRemainingBeans());
  return finish(context, parsing);
}

function applyInitializers(context: Context): void {
  const { hooks, trace, api } = context;
  const initializers = loadFactoryClasses(context, 'ApplicationContextInitializer').map((type) =>
    hooks.create(type, false),
  );
  for (const initializer of sortByRank(initializers, (each) => rankOfObject(context, each))) {
    const link = hooks.linkTo(initializer, 'initialize');
    trace.within(trace.step(`run ${link.label}`, link.location), () =>
      context.actingAs({ kind: 'initializer', links: [link] }, () =>
        hooks.callWithRegistry(initializer, 'initialize', [api.applicationContext]),
      ),
    );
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

function callRunners(context: Context): void {
  const { registry, factory, runtime, hooks } = context;
  const runners = registry
    .namesForRole('CommandLineRunner')
    .map((name) => ({ name, object: runTask(factory.getBean(name, { via: 'start-up' })) }));
  for (const { name, object } of sortByRank(runners, (each) =>
    rankOfBean(context, each.object, registry.find(each.name)),
  )) {
    context.under(factory.doubtOf(name), () => {
      const result = runtime.invoke(object, 'run', []);
      // With other arguments than none, a runner that throws here may well do its work.
      if (result.status !== 'threw') hooks.settle(result, hooks.label(object, 'run'), 'bean');
    });
  }
}

function finish(context: Context, parsing: ConfigurationClassPostProcessor): Report {
  const { result, trace, records, conditions, classes } = context;
  for (const [type, record] of records.entries()) {
    record.conditions = conditions.outcomesByClass.get(type) ?? [];
  }
  for (const [type, row] of parsing.parser.imports.autoConfiguration.imported) {
    const { skipped, unknown } = records.find(type) ?? {};
    if (skipped) Object.assign(row, { outcome: 'skipped', reason: skipped });
    else if (unknown) Object.assign(row, { outcome: 'unknown', reason: unknown.message });
  }
  const byName = [...classes.model.takenByName].sort();
  if (byName.length > 0) {
    const verb =
      byName.length === 1
        ? 'does not come from beanscope, and is'
        : 'do not come from beanscope, and are';
    result.notes.push(`${list(byName)} ${verb} read by name.`);
  }
  return {
    ...result,
    environment: context.environment.summary(),
    beans: context.registry
      .definitions()
      .map(([name, definition]) => describeBean(context, name, definition)),
    problems: trace.problems,
    steps: trace.steps,
  };
}

function describeBean(
  { registry, factory }: Context,
  name: string,
  definition: BeanDefinition,
): Bean {
  return {
    id: name,
    name,
    type: definition.typeName,
    className: definition.beanClass?.name,
    scope: definition.isPrototype ? 'prototype' : 'singleton',
    lazy: definition.lazyInit === true,
    primary: definition.primary,
    aliases: registry.aliasesOf(name),
    infrastructure: false,
    location: definition.location,
    origin: definition.origin,
    step: registry.stepOf(name),
    dependencies: factory.dependenciesOf(name),
    unknown: definition.unknown,
  };
}
