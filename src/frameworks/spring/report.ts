// Completes the report from the state of the context after start-up.
import {
  isLibraryFile,
  list,
  type Bean,
  type BeanMethod,
  type OrderingConstraint,
  type Report,
} from '../../model/index.js';
import { supertypeNames } from '../../source/index.js';
import { typeName, type BeanDefinition, type FactoryMethod } from './bean-definition.js';
import type { Context } from './context.js';
import { ClassMetadata } from './metadata/class-metadata.js';
import { beanMethodNames } from './parser/bean-names.js';
import { configurationModeOf } from './parser/candidates.js';
import type { ConfigurationClassPostProcessor } from './parser/configuration-class-post-processor.js';
import { recordUnreachedComponents } from './unreached.js';

export function finishReport(context: Context, parsing: ConfigurationClassPostProcessor): Report {
  const { result, trace, records, conditions } = context;
  // This must come first: the next step reads more files, which could add to `takenByName`.
  noteDeclarationsReadByName(context);
  context.project.withoutReporting(() => recordUnreachedComponents(context));
  conditions.completeFacts();
  const listed = new Set(result.autoConfiguration.candidates.map(({ className }) => className));
  for (const [type, record] of records.entries()) {
    record.autoConfiguration =
      type.annotations.has('AutoConfiguration') || listed.has(type.name) || undefined;
    record.ordering = orderingOf(context, type);
    record.conditions = conditions.outcomesByClass.get(type) ?? [];
  }
  for (const [type, row] of parsing.parser.imports.autoConfiguration.imported) {
    const { skipped, unknown } = records.find(type) ?? {};
    if (skipped) Object.assign(row, { outcome: 'skipped', reason: skipped });
    else if (unknown) Object.assign(row, { outcome: 'unknown', reason: unknown.message });
  }
  return {
    ...result,
    environment: context.environment.summary(),
    beans: context.registry
      .definitions()
      .map(([name, definition]) => describeBean(context, name, definition)),
    events: context.events.describe(),
    switches: context.environment.allSwitches(),
    problems: trace.problems,
    steps: trace.steps,
  };
}

function noteDeclarationsReadByName({ classes, result }: Context): void {
  const byName = [...classes.model.takenByName].sort();
  if (byName.length > 0) {
    const verb =
      byName.length === 1
        ? 'does not come from beanscope, and is'
        : 'do not come from beanscope, and are';
    result.notes.push(`${list(byName)} ${verb} read by name.`);
  }
}

function orderingOf(
  { classes }: Context,
  { annotations }: ClassMetadata,
): OrderingConstraint[] | undefined {
  const constraints = annotations.merged.flatMap((annotation): OrderingConstraint[] => {
    const constraint = { decorator: `@${annotation.name}`, location: annotation.root.location };
    if (annotation.is('AutoConfigureOrder')) return [constraint];
    if (!annotation.is('AutoConfigureBefore') && !annotation.is('AutoConfigureAfter')) return [];
    const targets = annotation.list('value').map((each) => classes.resolve(each));
    return targets.flatMap((each) =>
      each instanceof ClassMetadata ? [{ ...constraint, target: each.name }] : [],
    );
  });
  return constraints.length > 0 ? constraints : undefined;
}

function describeBeanMethod({ method, configuration }: FactoryMethod): BeanMethod {
  const isFull = configurationModeOf(configuration).mode === 'full';
  const plainCalls = method.owner.ownCalls(method).flatMap(({ name, location }) => {
    const callee = configuration.lineage
      .flatMap((each) => each.beanMethods)
      .find((each) => each.name === name);
    // Full mode intercepts calls between `@Bean` methods, but not calls to a static one.
    if (!callee || (isFull && !callee.isStatic)) return [];
    return [{ method: name, bean: beanMethodNames(callee)[0], location }];
  });
  return { name: method.name, isStatic: method.isStatic, plainCalls };
}

function processedBy({ roles }: Context, { type }: BeanDefinition): Bean['processes'] {
  if (roles.has(type, 'BeanFactoryPostProcessor')) return 'factory';
  return roles.has(type, 'BeanPostProcessor') ? 'beans' : undefined;
}

function describeBean(context: Context, name: string, definition: BeanDefinition): Bean {
  const { registry, factory } = context;
  const isFactory = factory.factoryBeans.has(name);
  const product = isFactory ? factory.typesOf(name).at(-1) : undefined;
  const type = isFactory ? typeName(product) : definition.typeName;
  const calls = factory.lifecycleOf(name);
  return {
    id: name,
    name,
    type,
    supertypes: supertypeNames([...factory.typesOf(name), ...factory.ownTypesOf(name)], type),
    className: definition.beanClass?.name,
    scope: definition.isPrototype ? 'prototype' : 'singleton',
    lazy: definition.lazyInit === true,
    primary: definition.primary,
    aliases: registry.aliasesOf(name),
    infrastructure: false,
    library: isLibraryFile(definition.origin.links.at(-1)?.location?.file ?? ''),
    location: definition.location,
    origin: definition.origin,
    step: registry.stepOf(name),
    dependencies: factory.dependenciesOf(name),
    beanMethod: definition.factoryMethod && describeBeanMethod(definition.factoryMethod),
    processes: processedBy(context, definition),
    early: factory.initializer.earlyCreationOf(name),
    factoryBean: isFactory ? (factory.classOf(name)?.simpleName ?? definition.typeName) : undefined,
    proxyOf: definition.proxyOf,
    properties: context.properties.boundTo(name),
    lookUps: factory.lookUps.get(name),
    lifecycle: [
      ...calls.filter(({ stage }) => stage !== 'stop'),
      ...calls.filter(({ stage }) => stage === 'stop'),
      ...factory.disposer.callbacksOf(name),
    ],
    unknown: definition.unknown,
  };
}
