// Completes the report from what start-up has left in its context.
import { list, type Bean, type Report } from '../model/index.js';
import type { BeanDefinition } from './bean-definition.js';
import type { Context } from './context.js';
import type { ConfigurationClassPostProcessor } from './parser/configuration-class-post-processor.js';

export function finishReport(context: Context, parsing: ConfigurationClassPostProcessor): Report {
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
    lifecycle: [...factory.lifecycleOf(name), ...factory.disposer.callbacksOf(name)],
    unknown: definition.unknown,
  };
}
