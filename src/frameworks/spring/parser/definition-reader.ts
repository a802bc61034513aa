import { runBuiltInRegistrar } from './built-in-registrars.js';
import type { Origin, UnknownCause } from '../../../model/index.js';
import { BeanDefinition } from '../bean-definition.js';
import { absenceFor } from '../conditions/condition-evaluator.js';
import type { Context } from '../context.js';
import type { Method } from '../metadata/class-metadata.js';
import { runTask, subtask, type Task } from '../task.js';
import { ContainerError } from '../user-code/runtime.js';
import { beanMethodNames, importedName } from './bean-names.js';
import { originOf, type ConfigurationClass, type Registrar } from './configuration-class.js';
import type { ConfigurationClassParser } from './parser.js';
import { beanMethodLink, leftOutWith, type Absence } from './records.js';
import { XmlDefinitionReader } from './xml-reader.js';

/**
 * Whether a configuration class is loaded or skipped, given its own conditions and those of its
 * importers.
 */
type Decision =
  | { absence: Absence; origin: Origin }
  | { absence?: undefined; origin: Origin; uncertainty: UnknownCause | undefined };

const RENAME = 'rename one of the two';

/** Spring's `ConfigurationClassBeanDefinitionReader`: registers what the parser has found. */
export class DefinitionReader {
  private readonly xml: XmlDefinitionReader;
  private decisions = new Map<ConfigurationClass, Decision>();

  constructor(
    private readonly context: Context,
    private readonly parser: ConfigurationClassParser,
  ) {
    this.xml = new XmlDefinitionReader(context, parser.scanner);
  }

  loadBeanDefinitions(configClasses: ConfigurationClass[]): void {
    this.decisions = new Map();
    for (const configClass of configClasses) this.load(configClass);
  }

  private load(configClass: ConfigurationClass): void {
    const { context } = this;
    const { metadata } = configClass;
    const decision = runTask(this.decide(configClass));
    const record = this.context.records.reach(metadata, decision.origin, true);
    if (decision.absence) {
      record.skipped = decision.absence.reason;
      if (configClass.beanName) {
        context.registry.remove(configClass.beanName, '', decision.absence.location);
      }
      this.context.records.leaveOut(
        metadata,
        configClass.beanName ?? importedName(metadata),
        decision.origin,
        decision.absence,
      );
      this.parser.importStack.removeImportingClass(metadata);
      return;
    }
    record.unknown = decision.uncertainty;
    context.under(decision.uncertainty, () => {
      if (configClass.isImported) this.registerImported(configClass, decision.origin);
      const own = context.registry.find(configClass.beanName ?? '');
      if (own?.beanClass === metadata) own.unknown ??= decision.uncertainty;
      const skippedMethods = new Set<string>();
      for (const method of configClass.beanMethods) {
        this.loadBeanMethod(configClass, method, skippedMethods);
      }
      for (const annotation of configClass.importedResources) {
        this.xml.load(annotation, configClass);
      }
      for (const registrar of configClass.registrars) this.runRegistrar(configClass, registrar);
    });
  }

  private *decide(configClass: ConfigurationClass): Task<Decision> {
    const known = this.decisions.get(configClass);
    if (known) return known;
    const { metadata, importedBy } = configClass;
    let decision: Decision = { origin: configClass.origin, uncertainty: configClass.uncertainty };
    this.decisions.set(configClass, decision);
    const routes: Decision[] = [];
    for (const edge of importedBy) {
      const importer = yield* subtask(this.decide(edge.importer));
      const origin = originOf(edge, metadata);
      if (importer.absence) {
        routes.push({
          origin,
          absence: leftOutWith(edge.importer.metadata, importer.absence, 'its importer'),
        });
        continue;
      }
      const uncertainty = edge.uncertainty ?? importer.uncertainty;
      routes.push({ origin, uncertainty: configClass.unknown ?? uncertainty });
      if (!uncertainty) break;
    }
    const open = routes.filter((route) => !route.absence);
    decision =
      open.find((route) => !route.absence && !route.uncertainty) ??
      open[0] ??
      routes[0] ??
      decision;
    if (!decision.absence) {
      const { refusal, unknown } = this.context.conditions.forClass(metadata, 'REGISTER_BEAN');
      const { origin } = decision;
      decision = refusal
        ? {
            origin,
            absence: absenceFor(refusal),
          }
        : { origin, uncertainty: decision.uncertainty ?? unknown };
    }
    this.decisions.set(configClass, decision);
    return decision;
  }

  private registerImported(configClass: ConfigurationClass, origin: Origin): void {
    const name = importedName(configClass.metadata);
    configClass.beanName = name;
    const definition = BeanDefinition.forClass(configClass.metadata, origin);
    this.context.attempt(() => this.context.registry.register(name, definition));
  }

  private loadBeanMethod(
    configClass: ConfigurationClass,
    method: Method,
    skipped: Set<string>,
  ): void {
    const { context } = this;
    const { metadata, beanName } = configClass;
    const origin = configClass.originOf('bean-method', [beanMethodLink(method)]);
    const definition = BeanDefinition.forMethod(method, metadata, beanName, origin);
    const subject = {
      type: metadata,
      method,
      annotations: method.annotations,
      beanType: definition.type,
    };
    const { refusal, unknown } = this.context.conditions.forBeanMethod(subject);
    const isOverriddenBySkipped = skipped.has(method.name);
    if (refusal) skipped.add(method.name);
    const [name, ...aliases] = beanMethodNames(method);
    const existing = context.registry.find(name);
    const isOwn = existing?.factoryMethod?.configuration === metadata;
    if (refusal && !isOwn) {
      const absence = absenceFor(refusal);
      this.context.records.leaveOutMethod(method, origin, absence);
    }
    if (refusal || isOverriddenBySkipped) return;

    definition.unknown ??= unknown ?? context.uncertainty;
    const unnamed = method.annotations.unknownIn('Bean');
    if (unnamed) {
      context.reportGap(
        ['bean-method-name', method.name],
        `The name of ${method.name}() is unknown.`,
        unnamed,
        method.location,
      );
    }
    const registered = context.attempt(() => {
      for (const alias of aliases) context.registry.registerAlias(name, alias, method.location);
      if (!existing || !this.isOverriddenByExisting(existing, name, definition, configClass)) {
        context.registry.register(name, definition);
      }
    });
    if (!isOwn && context.registry.find(name) !== definition && !definition.unknown) {
      const reason = `the name ${name} is taken${registered ? ' by a definition that takes precedence' : ''}`;
      const location = existing?.origin.links.at(-1)?.location;
      this.context.records.leaveOutMethod(method, origin, {
        kind: 'refused',
        reason,
        location,
        fix: RENAME,
      });
    }
  }

  /**
   * Spring's `isOverriddenByExistingDefinition`: whether the existing definition is kept and the
   * `@Bean` method is ignored.
   */
  private isOverriddenByExisting(
    existing: BeanDefinition,
    name: string,
    definition: BeanDefinition,
    { metadata, beanName }: ConfigurationClass,
  ): boolean {
    const { registry } = this.context;
    if (name === beanName) {
      throw new ContainerError({
        code: 'definition-override',
        key: ['own-class', name],
        severity: 'error',
        message: `A @Bean method and its configuration class share the bean name ${name}.`,
        help: 'Rename the method or the bean.',
        location: definition.location,
        unknown: definition.unknown,
      });
    }
    // If both methods belong to the same configuration class, as with an override, the first wins.
    if (existing.factoryMethod) return existing.factoryMethod.configuration === metadata;
    // A `@Bean` method overrides a scanned component, if the registry allows overriding.
    if (existing.origin.kind === 'scan') return false;
    // Any other definition, such as one from XML, takes precedence over a `@Bean` method.
    if (!registry.allowOverriding) throw registry.overrideRefusal(name, existing, definition);
    return true;
  }

  private runRegistrar(configClass: ConfigurationClass, entry: Registrar): void {
    const { context } = this;
    const { hooks, api, trace } = context;
    const { registrar, importingClass, links, uncertainty, builtIn } = entry;
    if (builtIn) {
      const origin = configClass.originOf('registrar', links);
      return runBuiltInRegistrar(context, this.parser.scanner, {
        annotation: builtIn,
        importingClass,
        origin,
      });
    }
    const method = 'registerBeanDefinitions';
    const link = hooks.linkTo(registrar, method);
    const args = [api.metadata(importingClass), api.beanFactory];
    const actor = configClass.originOf('registrar', [...links, link]);
    const call = context.performAs(
      actor,
      uncertainty,
      hooks.callWithRegistry(registrar, method, args),
    );
    trace.within(
      trace.step('registrar', `run ${link.label}`, {
        call: link.label,
        location: link.location,
        subject: configClass.metadata.name,
      }),
      () => hooks.withoutWaiting(call),
    );
  }
}
