import { absenceFor } from '../conditions/condition-evaluator.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { annotatedOrder, sortByRank } from '../ordering.js';
import { runTask, subtask, type Task } from '../task.js';
import { importedName } from './bean-names.js';
import { checkCandidate, configurationModeOf, recordCandidate } from './candidates.js';
import { ComponentScanner } from './component-scan.js';
import { ConfigurationClass, type ImportEdge } from './configuration-class.js';
import { ImportProcessor } from './import-processor.js';
import { ImportStack } from './import-stack.js';
import { collectImports, routeOf } from './imports.js';
import { PropertySourceProcessor } from './property-sources.js';
import { scanRequestOf } from './scan-request.js';

/**
 * Spring's `ConfigurationClassParser`. It builds a model of the configuration classes, and
 * registers only scanned components. `DefinitionReader` registers everything else.
 */
export class ConfigurationClassParser {
  /** Ordered by when parsing finished, so an imported class comes before its importer. */
  readonly configurationClasses = new Map<ClassMetadata, ConfigurationClass>();
  readonly importStack = new ImportStack();
  readonly imports: ImportProcessor;
  readonly scanner: ComponentScanner;
  private readonly propertySources: PropertySourceProcessor;
  private readonly knownSuperclasses = new Map<ClassMetadata, ClassMetadata>();
  private round = 0;

  constructor(private readonly context: Context) {
    this.imports = new ImportProcessor(context, this);
    this.scanner = new ComponentScanner(context);
    this.propertySources = new PropertySourceProcessor(context);
  }

  parse(beanNames: string[], round: number): void {
    this.round = round;
    for (const name of beanNames) runTask(this.parseDefinition(name));
    runTask(this.imports.processDeferred());
  }

  /** Parses an imported or nested class. `source` is the class that imports or contains it. */
  *processImported(type: ClassMetadata, source: ClassMetadata, edge: ImportEdge): Task<void> {
    this.importStack.registerImport(source, type);
    this.importStack.push(edge);
    yield* subtask(this.processConfigurationClass(ConfigurationClass.imported(type, edge)));
    this.importStack.pop();
  }

  private *parseDefinition(name: string): Task<void> {
    const definition = this.context.registry.find(name);
    if (!definition?.beanClass) return;
    const { beanClass, origin, unknown } = definition;
    yield* subtask(
      this.processConfigurationClass(new ConfigurationClass(beanClass, origin, name, unknown)),
    );
  }

  private *processConfigurationClass(configClass: ConfigurationClass): Task<void> {
    const { trace } = this.context;
    const { metadata } = configClass;
    const step = trace.begin('parse', `parse ${metadata.simpleName}`, {
      location: metadata.location,
      subject: metadata.name,
      phase: 'parse',
    });
    this.context.records.reach(metadata, configClass.origin, !configClass.isImported);
    if (!this.isSkipped(configClass) && !this.isKnown(configClass)) {
      const isComplete = yield* this.processLineage(configClass);
      // If the class was reached again while it was being parsed, the inner parse finished first.
      // Keep that entry, as Spring's map keeps its first key.
      if (isComplete && !this.configurationClasses.has(metadata)) {
        this.configurationClasses.set(metadata, configClass);
      }
    }
    trace.end(step);
  }

  private isSkipped(configClass: ConfigurationClass): boolean {
    const { metadata, origin } = configClass;
    const { refusal, unknown } = this.context.conditions.forClass(metadata, 'PARSE_CONFIGURATION');
    const record = this.context.records.reach(metadata, origin);
    configClass.unknown = unknown;
    if (!refusal) {
      record.skipped = undefined;
      return false;
    }
    if (this.configurationClasses.has(metadata) || record.skipped) return true;
    const absence = absenceFor(refusal);
    record.skipped = absence.reason;
    this.context.records.leaveOut(
      metadata,
      configClass.beanName ?? importedName(metadata),
      origin,
      absence,
    );
    this.context.records.leaveOutImports(metadata, origin, absence);
    return true;
  }

  private isKnown(configClass: ConfigurationClass): boolean {
    const { metadata } = configClass;
    const existing = this.configurationClasses.get(metadata);
    if (!existing) return false;
    if (configClass.isImported) {
      // If the class already has its own bean definition, the import is ignored.
      if (existing.isImported) existing.importedBy.push(...configClass.importedBy);
      return true;
    }
    // An explicit bean definition replaces the earlier entry, so the class is parsed again.
    this.configurationClasses.delete(metadata);
    for (const ancestor of metadata.lineage) {
      if (this.knownSuperclasses.get(ancestor) === metadata) {
        this.knownSuperclasses.delete(ancestor);
      }
    }
    return false;
  }

  /** Processes the class, its mixins, then its superclass. Returns false on an import cycle. */
  private *processLineage(configClass: ConfigurationClass): Task<boolean> {
    const { metadata } = configClass;
    for (const source of metadata.lineage) {
      if (source.isMixin && source !== metadata) {
        configClass.beanMethods.push(...source.beanMethods);
        continue;
      }
      if (source !== metadata) {
        // A superclass that several configurations share is read for the first one only.
        if (this.knownSuperclasses.has(source)) break;
        this.knownSuperclasses.set(source, metadata);
      }
      if (!(yield* this.doProcess(configClass, source))) return false;
    }
    this.reportUnknowns(metadata);
    return true;
  }

  private *doProcess(configClass: ConfigurationClass, source: ClassMetadata): Task<boolean> {
    const { context, importStack } = this;
    const { annotations } = source;
    const members = annotations.has('Component') ? this.memberClasses(source) : [];
    const imports = collectImports(annotations);
    const closesCycle =
      (members.length > 0 && importStack.contains(configClass.metadata)) ||
      (imports.length > 0 && importStack.isChainedImport(configClass.metadata));
    if (closesCycle) {
      context.report(importStack.circularImport(configClass.metadata));
      return false;
    }

    // Nested classes.
    for (const member of members) {
      const links = [{ label: 'nested class', location: member.location }];
      const edge: ImportEdge = {
        importer: configClass,
        kind: 'import',
        links,
        start: member.location,
      };
      yield* this.processImported(member, source, edge);
    }
    // @PropertySource.
    for (const annotation of annotations.repeatable('PropertySource')) {
      context.under(configClass.uncertainty, () => this.propertySources.process(annotation));
    }
    // @ComponentScan.
    yield* this.processScans(configClass, source);
    // @Import.
    yield* this.imports.process(configClass, source, imports);
    // @ImportResource.
    configClass.importedResources.push(...annotations.repeatable('ImportResource'));
    // @Bean methods.
    configClass.beanMethods.push(...source.beanMethods);
    return true;
  }

  private memberClasses(source: ClassMetadata): ClassMetadata[] {
    const candidates = source.nested.filter((member) => configurationModeOf(member).mode);
    return sortByRank(candidates, (member) => ({ order: annotatedOrder(member) }));
  }

  private *processScans(configClass: ConfigurationClass, source: ClassMetadata): Task<void> {
    const { context } = this;
    const scans = source.annotations.repeatable('ComponentScan');
    if (scans.length === 0) return;
    // A scan registers beans immediately, so evaluate the class's REGISTER_BEAN conditions first.
    const { refusal, unknown } = this.context.conditions.forClass(source, 'REGISTER_BEAN');
    for (const annotation of refusal ? [] : scans) {
      const found = context.under(configClass.uncertainty ?? unknown, () =>
        this.scanner.scan(scanRequestOf(context, annotation, source, configClass)),
      );
      this.importStack.push({ ...routeOf(annotation, 'scan'), importer: configClass });
      for (const name of found) {
        const definition = context.registry.find(name);
        const detection = definition && checkCandidate(context, definition);
        if (!definition?.beanClass || !detection) continue;
        recordCandidate(context, name, definition.beanClass, detection, this.round);
        if (detection.mode) yield* this.parseDefinition(name);
      }
      this.importStack.pop();
    }
  }

  private reportUnknowns({ annotations, simpleName, location, unknownBase }: ClassMetadata): void {
    const { context } = this;
    if (annotations.unknownDecorator) {
      const message = `A decorator of ${simpleName} is unknown, and may import or exclude beans.`;
      context.reportGap(['decorator', simpleName], message, annotations.unknownDecorator, location);
    }
    const order = annotations.unknownIn('Order', 'Configuration');
    if (order) {
      context.reportUnknown(
        ['order-or-mode', simpleName],
        `The order or mode of ${simpleName} is unknown.`,
        order,
        location,
      );
    }
    // Node's built-in classes, such as EventEmitter, have no `@Bean` methods.
    if (unknownBase && unknownBase.reason !== 'run-time' && annotations.has('Configuration')) {
      const message = `The base class of ${simpleName} is unknown, and may have @Bean methods.`;
      context.reportGap(['base-class', simpleName], message, unknownBase, location);
    }
  }
}
